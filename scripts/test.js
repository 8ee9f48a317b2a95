// Sets everything up, then runs the tests. Arguments go to vitest. In CI, and as root on Debian, every test runs.
// Elsewhere those that need something absent are skipped, by test/support/needs.ts, and we say so at the end.
import { buildAddon, CannotBuildHere, compileWithCmake, tryToBuildAddon } from "./lib/addon.js";
import { buildJavaScript, installDependencies } from "./lib/javascript.js";
import { localBlas } from "./lib/native-settings.js";
import { handOver, say, script } from "./lib/shell.js";
import { howToInstall, insistOn, isRootOnDebian, missingFrom, needs } from "./lib/system.js";

/** @typedef {{ name: string, tests: string, packages: string[] }} Absence */

const TOOLS = [
  { name: "python", tests: "compare with scikit-learn", wanted: needs.peers },
  { name: "chromium", tests: "run in Chromium", wanted: needs.browser },
  { name: "firefox", tests: "run in Firefox", wanted: needs.firefox },
  { name: "redis", tests: "use a Redis queue", wanted: needs.queue },
];

/** @returns {{ absences: Absence[], hasFailed: boolean }} */
function prepareEverything() {
  insistOn(Object.assign({}, needs.compiler, needs.blas, ...TOOLS.map(({ wanted }) => wanted)));
  installDependencies();
  buildAddon();
  compileWithCmake("native_tests");
  return { absences: localBlas() === "openblas" ? [] : [withoutOpenblas()], hasFailed: false };
}

const withoutOpenblas = () => ({
  name: "openblas",
  tests: "check the static OpenBLAS of the released addon",
  packages: missingFrom(needs.blas),
});

function prepareWhatWeCan() {
  installDependencies();
  const failure = tryToBuildAddon();
  const compiler = missingFrom(needs.compiler);
  /** @type {Absence[]} */
  const absences = [];
  if (failure) absences.push({ name: "addon", tests: "need the native addon (the rest ran on WASM)", packages: [] });
  if (failure || localBlas() !== "openblas") absences.push(withoutOpenblas());
  if (failure || compiler.length > 0)
    absences.push({ name: "compiler", tests: "are C++ programs", packages: compiler });
  else compileWithCmake("native_tests");
  for (const { name, tests, wanted } of TOOLS) {
    const packages = missingFrom(wanted);
    if (packages.length > 0) absences.push({ name, tests, packages });
  }
  return { absences, hasFailed: failure !== undefined && !(failure instanceof CannotBuildHere) };
}

/** @param {Absence[]} absences */
function reportSkipped(absences) {
  if (absences.length === 0) return;
  say(["Skipped here were the tests that:", ...absences.map(({ tests }) => tests)].join("\n  "));
  const packages = absences.flatMap(({ packages }) => packages);
  if (packages.length > 0) say(`They need more system packages. ${howToInstall(packages)}`);
}

script(() => {
  const isCi = !["", "0", "false"].includes(process.env.CI ?? "");
  const { absences, hasFailed } = isCi || isRootOnDebian() ? prepareEverything() : prepareWhatWeCan();
  buildJavaScript();
  const env = { SUBSPACE_TEST_WITHOUT: absences.map(({ name }) => name).join() };
  handOver("vitest", ["run", ...process.argv.slice(2)], { env });
  reportSkipped(absences);
  if (hasFailed) throw new Error("The addon failed to build, although its tools are here. `npm run build` shows why.");
});
