// The Debian packages that each job needs, and how to tell that one is there on any system.
import { existsSync } from "node:fs";
import { openblas } from "./native-settings.js";
import { run, say, succeeds } from "./shell.js";

/** @typedef {Record<string, () => boolean>} Needs */

/** @param {string} name */
const command = (name) => () => succeeds(name, ["--version"]);
/** @param {string} path */
const file = (path) => () => existsSync(path);

/** Debian's own interpreter, which sees Debian's NumPy and scikit-learn. */
export const python = process.env.SUBSPACE_PYTHON ?? "/usr/bin/python3";

const compiling = {
  cmake: command("cmake"),
  "ninja-build": command("ninja"),
  "libarmadillo-dev": file("/usr/include/armadillo"),
};

/** @satisfies {Record<string, Needs>} */
export const needs = {
  addon: { "g++": command("g++"), ...compiling, "libopenblas-pthread-dev": file(openblas) },
  prebuilds: { make: command("make"), python3: command("python3") },
  wasm: {
    ...compiling,
    emscripten: command("emcc"),
    f2c: file("/usr/include/f2c.h"),
    zopfli: () => succeeds("zopfli", ["-h"]),
    "dpkg-dev": command("dpkg-source"),
  },
  // A bare `import sklearn` also succeeds on the folder that a partial install leaves behind.
  peers: { "python3-sklearn": () => succeeds(python, ["-c", "from sklearn.svm import SVC"]) },
  browser: { chromium: () => process.env.SUBSPACE_CHROMIUM !== undefined || command("chromium")() },
  queue: { "redis-server": command("redis-server") },
  benchmarks: { "python3-joblib": () => succeeds(python, ["-c", "from joblib import Parallel"]) },
  lint: { "clang-format": command("clang-format"), "clang-tidy": command("clang-tidy") },
};

/** @param {Needs} wanted */
export const missingFrom = (wanted) => Object.keys(wanted).filter((name) => !wanted[name]());

/** Installs what is missing when run as root, and otherwise says how to. Returns whether everything is there.
 * @param {Needs} wanted */
export function provide(wanted) {
  const missing = missingFrom(wanted);
  if (missing.length === 0) return true;
  const install = ["install", "-y", "--no-install-recommends", ...missing];
  if (process.getuid?.() !== 0 || !succeeds("apt-get", ["--version"])) {
    say(
      `Some system packages are missing. On Debian, run:\n  sudo apt-get update && sudo apt-get ${install.join(" ")}`,
    );
    return false;
  }
  say(`Installing Debian packages: ${missing.join(" ")}`);
  run("apt-get", ["-qq", "update"]);
  run("apt-get", ["-qq", ...install], { env: { DEBIAN_FRONTEND: "noninteractive" } });
  return missingFrom(wanted).length === 0;
}

/** @param {Needs} wanted */
export function insistOn(wanted) {
  if (!provide(wanted)) throw new Error(`Cannot go on without: ${missingFrom(wanted).join(" ")}`);
}
