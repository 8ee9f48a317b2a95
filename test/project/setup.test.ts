// Building and testing on a machine that is not ours.
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { addonPath } from "../../scripts/lib/addon.js";
import { settingsFor } from "../../scripts/lib/native-settings.js";
import { at } from "../../scripts/lib/shell.js";
import { howToInstall } from "../../scripts/lib/system.js";
import { node, scratchFolder } from "../support/processes.js";

test("what is missing is asked for in the system's own way", () => {
  const packages = ["g++", "ninja-build", "libarmadillo-dev"];
  expect(howToInstall(packages, { platform: "linux", apt: true })).toMatch(/apt-get .* g\+\+ ninja-build libarmadillo/);
  expect(howToInstall(packages, { platform: "darwin", apt: false })).toBe(
    "Run:\n  xcode-select --install\n  brew install armadillo",
  );
  expect(howToInstall(packages, { platform: "linux", apt: false })).toBe(
    "Install:\n  g++ or clang++\n  Ninja or make\n  Armadillo's headers",
  );
});

test("macOS gets nothing of OpenBLAS or of GNU's linker", () => {
  const { host, libraries, link } = settingsFor({ platform: "darwin", arch: "arm64", blas: "system" });
  const names = host.map((path) => basename(path, ".cpp"));
  expect(names.filter((name) => /blas|fortran|unix|windows/.test(name))).toEqual(["any_blas", "unix"]);
  expect([...libraries, ...link].filter((flag) => /,--|^-s|openblas/.test(flag))).toEqual([]);
});

test.skipIf(process.platform === "win32")("without a compiler, the cause is recorded and no old addon stays", () => {
  const cwd = scratchFolder();
  for (const name of ["scripts", "native", "CMakeLists.txt", "binding.gyp", "package.json"]) {
    cpSync(at(name), join(cwd, name), { recursive: true });
  }
  mkdirSync(dirname(join(cwd, addonPath)), { recursive: true });
  writeFileSync(join(cwd, addonPath), "from older sources");
  const program = 'import("./scripts/lib/addon.js").then((addon) => addon.tryToBuildAddon())';
  const { status, stderr } = node(["-e", program], { cwd, env: { PATH: cwd, CXX: "" } });
  const reason = readFileSync(join(cwd, "prebuilds/not-built.txt"), "utf8");
  expect(reason).toMatch(/is missing\..*\n.*(g\+\+|xcode-select).*\n.*cmake/i);
  expect([status, stderr, existsSync(join(cwd, addonPath))]).toEqual([0, expect.stringContaining(reason), false]);
});

test("a test, a suite or a file is skipped for a need that is listed as absent, and fails for one that is not", () => {
  const files = ["evaluation/cluster-scores", "browser/obstacles", "report/whole-page"];
  const outcomes = (without) => {
    const env = { SUBSPACE_TEST_WITHOUT: without, SUBSPACE_PYTHON: "absent", SUBSPACE_CHROMIUM: "absent" };
    const paths = files.map((name) => `test/${name}.test.ts`);
    const { stdout } = node([at("node_modules/vitest/vitest.mjs"), "run", "--reporter=json", ...paths], { env });
    return JSON.parse(stdout).testResults.map(({ status, assertionResults }) =>
      status === "failed" ? status : assertionResults.find((result) => result.status === "skipped")?.status,
    );
  };
  expect(outcomes("python,chromium")).toEqual(["skipped", "skipped", "skipped"]);
  expect(outcomes("")).toEqual(["failed", "failed", "failed"]);
});
