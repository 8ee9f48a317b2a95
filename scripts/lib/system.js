// The Debian packages that each job needs, how to tell that one is there on any system, and how to get it.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { findArmadillo, openblas } from "./native-settings.js";
import { run, say, succeeds } from "./shell.js";

/** @typedef {Record<string, () => boolean>} Needs */

/** @param {...string} names Any one will do. */
const command =
  (...names) =>
  () =>
    names.some((name) => succeeds(name, ["--version"]));
/** @param {string} path */
const file = (path) => () => existsSync(path);

const isDebian = existsSync("/etc/os-release") && /^ID="?debian\b/m.test(readFileSync("/etc/os-release", "utf8"));
const hasApt = () => process.platform === "linux" && succeeds("apt-get", ["--version"]);
const canInstall = () => process.getuid?.() === 0 && hasApt();

/** Whether every package of `needs` is ours to install. */
export const isRootOnDebian = () => isDebian && canInstall();

/** On Debian its own interpreter, which sees Debian's NumPy and scikit-learn. */
export const python =
  process.env.SUBSPACE_PYTHON ?? (existsSync("/etc/debian_version") ? "/usr/bin/python3" : "python3");

/** @param {string[]} names Commands. @param {string[]} applications On macOS. */
function findProgram(names, applications) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return [
    ...names.flatMap((name) => folders.map((folder) => join(folder, name))),
    ...applications.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
  ].find((path) => existsSync(path));
}

export const findChromium = () =>
  process.env.SUBSPACE_CHROMIUM ??
  findProgram(["chromium", "chromium-browser", "google-chrome"], ["Chromium", "Google Chrome"]);

export const findFirefox = () => process.env.SUBSPACE_FIREFOX ?? findProgram(["firefox-esr", "firefox"], ["Firefox"]);

const compiling = {
  cmake: command("cmake"),
  "ninja-build": command("ninja"),
  "libarmadillo-dev": file("/usr/include/armadillo"),
};
const staticOpenblas = { "libopenblas-pthread-dev": file(openblas) };

/** @satisfies {Record<string, Needs>} */
export const needs = {
  /** The addon as it is released. */
  addon: { "g++": command("g++"), ...compiling, ...staticOpenblas },
  /** The least that builds one for this machine, beside some BLAS. */
  compiler: {
    "g++": process.env.CXX ? command(process.env.CXX) : command("g++", "clang++"),
    cmake: compiling.cmake,
    "ninja-build": command("ninja", "make"),
    "libarmadillo-dev": () => findArmadillo() !== undefined,
  },
  /** The BLAS to recommend. macOS comes with one. */
  blas: /** @type {Needs} */ (process.platform === "darwin" || process.env.SUBSPACE_BLAS ? {} : staticOpenblas),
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
  browser: { chromium: () => findChromium() !== undefined },
  firefox: { "firefox-esr": () => findFirefox() !== undefined },
  queue: { "redis-server": command("redis-server") },
  benchmarks: { "python3-joblib": () => succeeds(python, ["-c", "from joblib import Parallel"]) },
  pandas: { "python3-pandas": () => succeeds(python, ["-c", "from pandas import read_csv"]) },
  lint: { "clang-format": command("clang-format"), "clang-tidy": command("clang-tidy") },
};

/** @param {Needs} wanted */
export const missingFrom = (wanted) => Object.keys(wanted).filter((name) => !wanted[name]());

const XCODE = "xcode-select --install";
const VIRTUAL_ENVIRONMENT =
  'python3 -m venv build-python && build-python/bin/pip install scikit-learn && export SUBSPACE_PYTHON="$PWD/build-python/bin/python"';

/** What a package is called off Debian, and the command that brings it on macOS.
 * @type {Record<string, [name: string, onMac?: string]>} */
const ELSEWHERE = {
  "g++": ["g++ or clang++", XCODE],
  cmake: ["CMake", "brew install cmake"],
  "ninja-build": ["Ninja or make", XCODE],
  "libarmadillo-dev": ["Armadillo's headers", "brew install armadillo"],
  "libopenblas-pthread-dev": ["OpenBLAS or another CBLAS and LAPACK, with their development files"],
  "python3-sklearn": ["Python with scikit-learn (SUBSPACE_PYTHON names the interpreter)", VIRTUAL_ENVIRONMENT],
  chromium: ["Chromium or Chrome (SUBSPACE_CHROMIUM names the program)", "brew install --cask google-chrome"],
  "firefox-esr": ["Firefox (SUBSPACE_FIREFOX names the program)", "brew install --cask firefox"],
  "redis-server": ["Redis", "brew install redis"],
  "clang-format": ["clang-format", "brew install clang-format"],
};

/** How to get Debian's `packages` on this system.
 * @param {string[]} packages */
export function howToInstall(packages, { platform = process.platform, apt = hasApt() } = {}) {
  if (apt)
    return `Run:\n  sudo apt-get update && sudo apt-get install -y --no-install-recommends ${packages.join(" ")}`;
  const known = packages.map((name) => ELSEWHERE[name] ?? [`what Debian calls ${name}`]);
  const commands = platform === "darwin" ? known.map(([, onMac]) => onMac) : [];
  if (commands.length > 0 && !commands.includes(undefined)) return ["Run:", ...new Set(commands)].join("\n  ");
  return ["Install:", ...known.map(([name]) => name)].join("\n  ");
}

/** Installs what is missing when run as root, and otherwise says how to. Returns whether everything is there.
 * @param {Needs} wanted */
export function provide(wanted) {
  const missing = missingFrom(wanted);
  if (missing.length === 0) return true;
  if (!canInstall()) {
    say(`Some system packages are missing. ${howToInstall(missing)}`);
    return false;
  }
  const install = ["install", "-y", "--no-install-recommends", ...missing];
  say(`Installing Debian packages: ${missing.join(" ")}`);
  run("apt-get", ["-qq", "update"]);
  run("apt-get", ["-qq", ...install], { env: { DEBIAN_FRONTEND: "noninteractive" } });
  return missingFrom(wanted).length === 0;
}

/** Where we may install, the addon gets the best tools. Elsewhere it makes do with what is there. */
export function provideForAddon() {
  if (canInstall()) provide({ ...needs.compiler, ...needs.blas });
}

/** @param {Needs} wanted */
export function insistOn(wanted) {
  if (!provide(wanted)) throw new Error(`Cannot go on without: ${missingFrom(wanted).join(" ")}`);
}
