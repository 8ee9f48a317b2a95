// Runs the packed package on other platforms than this one: `npm run check:platforms [-- TARGET...]`.
import { strict as assert } from "node:assert";
import { closeSync, cpSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { addonPath } from "./lib/addon.js";
import { buildPortableAddon, portableNeeds } from "./lib/portable-addon.js";
import { at, capture, loadEsbuild, say, script } from "./lib/shell.js";
import { insistOn } from "./lib/system.js";
import { buildAllPrebuilds, crossTargets } from "./platforms/prebuilds.js";

/** @typedef {import("./platforms/prebuilds.js").NodeCommand} NodeCommand */

const MOST_BYTES = 15e6;
const PACKAGE = "node_modules/subspace-learn";
const THIS_NODE = { command: [process.execPath] };

// With a space and a letter beyond ASCII, as many a user's folder has.
const cwd = mkdtempSync(join(tmpdir(), "subspace café "));

/** The stand-in for macOS. It comes last, since it takes the place of this machine's addon in the installed package. */
const clang = {
  name: "clang",
  needsToRun: portableNeeds,
  node() {
    cpSync(buildPortableAddon("build-platforms/clang"), join(cwd, PACKAGE, addonPath));
    const { blas } = JSON.parse(subspace(THIS_NODE, "info --json"));
    assert.doesNotMatch(blas, /OpenBLAS/, "The stand-in must run on another BLAS.");
    return THIS_NODE;
  },
};
const targets = [...crossTargets, clang];

function installTarball() {
  const [{ filename, size, files }] = JSON.parse(capture("npm", ["pack", "--json", "--pack-destination", cwd]));
  const addons = [addonPath, ...crossTargets.map(({ addon }) => addon)];
  const packed = files.map((/** @type {{ path: string }} */ { path }) => path);
  for (const addon of addons) assert(packed.includes(addon), `The tarball lacks ${addon}.`);
  assert(size < MOST_BYTES, `The tarball has ${size} bytes, and may have ${MOST_BYTES}.`);
  say(`The tarball has ${addons.length} addons in ${(size / 1e6).toFixed(1)} MB`);
  writeFileSync(join(cwd, "package.json"), "{}");
  capture("npm", ["install", "--no-audit", "--no-fund", `./${filename}`], { cwd });
}

/** The program imports the sources, as all tests do. Here it gets the installed package in their place. */
function installTests() {
  const sources = "../../src/index.js";
  const entryPoints = [at("test/platforms/library.ts")];
  const options = { entryPoints, bundle: true, external: [sources, "node:*"] };
  const [{ text }] = loadEsbuild().buildSync({ ...options, format: "esm", write: false }).outputFiles;
  writeFileSync(join(cwd, "library.mjs"), text.replaceAll(sources, "subspace-learn"));
  cpSync(at("test/fixtures/models"), join(cwd, "models"), { recursive: true });
  const [header, ...rows] = readFileSync(at("test/data/wine.csv"), "utf8").trim().split("\n");
  /** @param {number} first */
  const everyFifth = (first) => [header, ...rows.filter((_, row) => row % 5 === first), ""].join("\r\n");
  writeFileSync(join(cwd, "train.csv"), everyFifth(0));
  writeFileSync(join(cwd, "new.csv"), everyFifth(2));
  mkdirSync(join(cwd, "résultats"));
}

/** Returns what the program printed. Its streams are files, since Node under wine cannot use a pipe of ours.
 * @param {NodeCommand} node @param {string[]} args */
function runOn({ command: [program, ...first], env }, args, input = "/dev/null") {
  const [output, errors] = [join(cwd, "stdout"), join(cwd, "stderr")];
  const stdio = [openSync(input, "r"), openSync(output, "w"), openSync(errors, "w")];
  // These would choose a backend or a kernel for this machine, and not for the target.
  const unset = { SUBSPACE_BACKEND: undefined, OPENBLAS_CORETYPE: undefined };
  try {
    capture(program, [...first, ...args], { cwd, env: { ...unset, ...env }, stdio, timeout: 20 * 60_000 });
    return readFileSync(output, "utf8");
  } catch (error) {
    say(readFileSync(output, "utf8") + readFileSync(errors, "utf8"));
    throw error;
  } finally {
    for (const file of stdio) closeSync(file);
  }
}

/** @param {NodeCommand} node @param {string} command @param {string} [input] */
const subspace = (node, command, input) =>
  runOn(node, [`${PACKAGE}/dist/bundled/subspace.js`, ...command.split(" ")], input);

/** Each run replaces the files of the one before, and must find none of their content.
 * @param {NodeCommand} node */
function compareAndPredict(node) {
  const [model, report] = ["résultats/model.safetensors", "résultats/report.html"];
  for (const file of [model, report]) writeFileSync(join(cwd, file), "earlier");
  const result = JSON.parse(subspace(node, `compare train.csv -o ${model} --report ${report} --json`));
  assert.equal(result.backend, "native");
  assert.match(readFileSync(join(cwd, report), "utf8"), /train\.csv/);
  const predictions = subspace(node, `predict ${model} -`, join(cwd, "new.csv"));
  assert.equal(subspace(THIS_NODE, `predict ${model} new.csv`), predictions, "The model answers otherwise here.");
  return { confusion: result.holdout.confusion, predictions };
}

/** @param {NodeCommand} node */
const checkLibrary = (node) => runOn(node, ["library.mjs", "check", "answers.json", "models"]);

/** Those that this processor may not have chosen. Debian has not tested them, since we compile them ourselves.
 * @param {NodeCommand} node */
function checkOlderKernels({ command, env }) {
  // OpenBLAS reports a kernel by the oldest processor that it serves.
  for (const [kernel, reported] of Object.entries({ Haswell: /Haswell/, Prescott: /Katmai/ })) {
    assert.match(checkLibrary({ command, env: { ...env, OPENBLAS_CORETYPE: kernel } }), reported);
    say(`  the library also passes on the ${kernel} kernels`);
  }
}

/** Not with --quick, whose times are mostly noise.
 * @param {NodeCommand} node */
function checkSpeed(node) {
  const { geometricMean } = JSON.parse(subspace(node, "bench --json"));
  const ratios = Object.entries(geometricMean).map(([kind, ratio]) => `${kind} ${ratio.toFixed(2)}`);
  say(`  bench, WASM's time over the addon's: ${ratios.join(", ")}`);
  assert(geometricMean.all > 1, "The addon must be faster than WASM.");
}

/** @param {string[]} names */
function chooseTargets(names) {
  const known = targets.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no target "${unknown}". Choose from: ${known.join(", ")}`);
  return targets.filter(({ name }) => names.length === 0 || names.includes(name));
}

script(() => {
  try {
    const chosen = chooseTargets(process.argv.slice(2));
    for (const { needsToRun } of chosen) insistOn(needsToRun);
    buildAllPrebuilds();
    installTarball();
    installTests();
    runOn(THIS_NODE, ["library.mjs", "record", "answers.json"]);
    const expected = compareAndPredict(THIS_NODE);

    for (const target of chosen) {
      const node = target.node();
      say(target.name);
      say(checkLibrary(node).trimEnd().replaceAll(/^/gm, "  "));
      assert.deepEqual(compareAndPredict(node), expected);
      say("  compare and predict give what they give on this machine");
      if (target.name !== "win32-x64") continue;
      checkOlderKernels(node);
      // Wine runs the code as it is. Times under an emulator would say nothing.
      checkSpeed(node);
    }
    say(`Passed: ${chosen.map(({ name }) => name).join(", ")}`);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
});
