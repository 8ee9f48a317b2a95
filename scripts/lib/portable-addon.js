// The addon as macOS builds it, as nearly as Debian can: by CMake, with clang and libc++, against a shared CBLAS and
// LAPACK that are not OpenBLAS. It is the third target of `npm run check:platforms`, and is never shipped:
//
//   insistOn(portableNeeds);
//   const addon = buildPortableAddon("build-platforms/portable");   // then put it in a copy of the package, at addonPath
import { existsSync } from "node:fs";
import { delimiter } from "node:path";
import { compileAddon } from "./addon.js";
import { systemLibraries } from "./native-settings.js";
import { succeeds } from "./shell.js";
import { needs } from "./system.js";

const COMPILER = "clang++-14";
/** The reference ones, by their own files, since the system's alternatives prefer OpenBLAS. */
const [LAPACK, BLAS] = ["lapack/liblapack.so.3", "blas/libblas.so.3"].map((name) => `${systemLibraries}/${name}`);

/** @type {import("./system.js").Needs} */
export const portableNeeds = {
  ...needs.compiler,
  "clang-14": () => succeeds(COMPILER, ["--version"]),
  "libc++-14-dev": () => existsSync("/usr/lib/llvm-14/include/c++/v1/vector"),
  "libc++abi-14-dev": () => existsSync("/usr/lib/llvm-14/lib/libc++abi.so"),
  liblapack3: () => existsSync(LAPACK),
  libblas3: () => existsSync(BLAS),
};

/** Returns the addon's path.
 * @param {string} folder */
export function buildPortableAddon(folder) {
  const env = { SUBSPACE_BLAS: [LAPACK, BLAS].join(delimiter) };
  // Node on Linux has libstdc++, which would throw the exceptions that a shared libc++ passes between threads.
  const linkFlags = ["-static-libstdc++"];
  return compileAddon({ folder, compiler: COMPILER, flags: ["-stdlib=libc++"], linkFlags, env });
}
