import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, resolve } from "node:path";
import { localBlas } from "./native-settings.js";
import { at, capture, filesIn, messageOf, rebuildIfStale, root, run, say, writeFile } from "./shell.js";
import { howToInstall, missingFrom, needs } from "./system.js";

/** As src/backend/find-addon.ts tells it, which takes any Linux but Alpine for glibc. */
const libcTag = process.platform !== "linux" ? "" : existsSync("/etc/alpine-release") ? ".musl" : ".glibc";

/** Both builds write here, so that a stale one can never hide the other. */
export const addonPath = `prebuilds/${process.platform}-${process.arch}/subspace-learn${libcTag}.node`;

/** Why there is no addon, for `subspace info`. npm hides what an install from git prints. */
const REASON_PATH = "prebuilds/not-built.txt";

function inputs() {
  const choices = "build-stamps/addon-choices";
  writeFile(at(choices), JSON.stringify([localBlas(), process.env.SUBSPACE_BLAS, process.env.SUBSPACE_OPENBLAS]));
  return [...filesIn("native"), "CMakeLists.txt", "binding.gyp", "scripts/lib/native-settings.js", choices];
}

/** The machine lacks something, whereas any other failure to build is a fault. */
export class CannotBuildHere extends Error {}

/** The README promises this one, which Amazon Linux 2023 and RHEL 9 have. */
const OLDEST_GLIBC = 34;

/** A missing symbol links and loads, and then kills the process at the first call.
 * @param {string} path */
export function checkSymbols(path) {
  const symbols = capture("nm", ["-Du", path]).split("\n");
  const unresolved = symbols.filter((line) => line !== "" && !/GLIBC|GCC_|napi_|node_api_| w /.test(line));
  if (unresolved.length > 0) throw new Error(`${path} needs symbols that nothing provides:\n${unresolved.join("\n")}`);
}

/** For an addon that is shipped. One that is built where it runs may need whatever is there.
 * @param {string} path */
export function checkGlibcVersion(path) {
  const symbols = capture("nm", ["-Du", path]).split("\n");
  const newer = symbols.filter((line) => Number(/@GLIBC_2\.(\d+)/.exec(line)?.[1]) > OLDEST_GLIBC);
  if (newer.length > 0) throw new Error(`${path} needs a glibc after 2.${OLDEST_GLIBC}, for:\n${newer.join("\n")}`);
}

/** The same for an addon that was built for this machine, on any system: its loader must find every symbol at once.
 * @param {string} path */
function checkLoads(path) {
  const program = "process.dlopen({ exports: {} }, process.argv[1], os.constants.dlopen.RTLD_NOW)";
  capture(process.execPath, ["-e", program, path]);
}

/** @param {string} cause */
function lacking(cause) {
  const missing = missingFrom({ ...needs.compiler, ...needs.blas });
  const remedy = missing.length > 0 ? howToInstall(missing) : "Set SUBSPACE_BLAS to the files of a CBLAS and a LAPACK.";
  return new CannotBuildHere(`${cause} ${remedy}`);
}

/** @typedef {object} BuildOptions
 * @property {string} [folder]
 * @property {string} [compiler]
 * @property {Record<string, string>} [env] Such as SUBSPACE_BLAS.
 * @property {string[]} [flags] For the compiler and the linker.
 * @property {string[]} [linkFlags]
 * @property {boolean} [incremental] CMake remembers it, so once a developer has asked for it other commands follow. */

/** @param {string} target @param {BuildOptions} options */
export function compileWithCmake(target, options = {}) {
  const { folder = "build-cmake", compiler = process.env.CXX, env, flags = [], linkFlags = [], incremental } = options;
  if (process.platform === "win32") {
    throw new CannotBuildHere("The addon for Windows is cross-compiled on Linux. Install a release, which has it.");
  }
  if (missingFrom(needs.compiler).length > 0) throw lacking("Some of what compiles the addon is missing.");
  // cmake-js takes Ninja if there is one by now, and a folder cannot change its generator.
  const cache = resolve(root, folder, "CMakeCache.txt");
  const generator = existsSync(cache) && /^CMAKE_GENERATOR:INTERNAL=(.+)/m.exec(readFileSync(cache, "utf8"))?.[1];
  const choices = [
    ...(generator ? ["-G", generator] : []),
    ...(compiler ? ["--cc", compiler, "--cxx", compiler] : []),
    ...(incremental ? ["--CDINCREMENTAL=ON"] : []),
    ...(linkFlags.length > 0 ? [`--CDEXTRA_LINK_FLAGS=${linkFlags.join(";")}`] : []),
    ...(flags.length > 0 ? [`--CDEXTRA_FLAGS=${flags.join(";")}`] : []),
  ];
  try {
    // Configuring every time picks up new source files.
    capture("cmake-js", ["configure", "-O", folder, ...choices], { env });
  } catch (error) {
    const [cause] = /No BLAS and LAPACK were found\./.exec(messageOf(error)) ?? [];
    throw cause === undefined ? error : lacking(cause);
  }
  run("cmake", ["--build", folder, "--target", target, "--parallel", String(availableParallelism())], { env });
}

/** Builds an addon for this machine into `options.folder`, and returns its path.
 * @param {BuildOptions} options */
export function compileAddon(options) {
  compileWithCmake("subspace", options);
  const built = resolve(root, options.folder ?? "build-cmake", "Release/subspace.node");
  checkLoads(built);
  return built;
}

export function buildAddon({ incremental = false } = {}) {
  rebuildIfStale(addonPath, inputs(), () => {
    say("Building the native addon, which takes a minute or two from clean");
    const built = compileAddon({ incremental });
    // By renaming, since overwriting a loaded library crashes whatever is using it.
    mkdirSync(dirname(at(addonPath)), { recursive: true });
    copyFileSync(built, at(`${addonPath}.new`));
    renameSync(at(`${addonPath}.new`), at(addonPath));
  });
  rmSync(at(REASON_PATH), { force: true });
}

/** Builds the addon, or else says and records why not, and returns that error. */
export function tryToBuildAddon() {
  try {
    buildAddon();
  } catch (error) {
    // One from older sources would answer the new JavaScript.
    rmSync(at(addonPath), { force: true });
    const reason =
      error instanceof CannotBuildHere
        ? error.message
        : `The build failed. To see all of its output, run \`npm run build\` in a clone.\n${messageOf(error).slice(-1000)}`;
    writeFile(at(REASON_PATH), `${reason}\n`);
    say(`The native addon was not built, so WASM will be used. ${reason}`);
    return error;
  }
}

export function buildPrebuilds() {
  say("Compiling the prebuild");
  run("prebuildify", ["--napi", "--strip", "--tag-libc"], { env: { JOBS: "max" } });
  checkSymbols(at(addonPath));
  rebuildIfStale(addonPath, inputs(), () => {});
  rmSync(at(REASON_PATH), { force: true });
}
