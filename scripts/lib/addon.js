import { copyFileSync, mkdirSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { at, capture, filesIn, rebuildIfStale, run, say } from "./shell.js";

/** Both builds write here, so that a stale one can never hide the other. */
export const addonPath = `prebuilds/${process.platform}-${process.arch}/subspace-learn.glibc.node`;

const inputs = () => [...filesIn("native"), "CMakeLists.txt", "binding.gyp", "scripts/lib/native-settings.js"];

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

/** CMake remembers `incremental`, so once a developer has asked for it the other commands follow.
 * @param {string} target */
export function compileWithCmake(target, { incremental = false } = {}) {
  // Configuring every time picks up new source files.
  capture("cmake-js", [
    "configure",
    "-O",
    "build-cmake",
    "-G",
    "Ninja",
    ...(incremental ? ["--CDINCREMENTAL=ON"] : []),
  ]);
  run("cmake", ["--build", "build-cmake", "--target", target]);
}

export function buildAddon({ incremental = false } = {}) {
  rebuildIfStale(addonPath, inputs(), () => {
    say("Compiling the native addon, which takes a minute or two from clean");
    compileWithCmake("subspace", { incremental });
    const built = at("build-cmake/Release/subspace.node");
    checkSymbols(built);
    // By renaming, since overwriting a loaded library crashes whatever is using it.
    mkdirSync(dirname(at(addonPath)), { recursive: true });
    copyFileSync(built, at(`${addonPath}.new`));
    renameSync(at(`${addonPath}.new`), at(addonPath));
  });
}

export function buildPrebuilds() {
  say("Compiling the prebuild");
  run("prebuildify", ["--napi", "--strip", "--tag-libc"], { env: { JOBS: "max" } });
  checkSymbols(at(addonPath));
  rebuildIfStale(addonPath, inputs(), () => {});
}
