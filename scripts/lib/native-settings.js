// Sources and flags of the C++ core, stated once for CMake, node-gyp, emscripten and clang-tidy.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { at, filesIn, writeFile } from "./shell.js";

const triplet = process.arch === "arm64" ? "aarch64-linux-gnu" : "x86_64-linux-gnu";
export const systemLibraries = `/usr/lib/${triplet}`;
const debianOpenblas = `${systemLibraries}/openblas-pthread/libopenblas.a`;

/** A static, position-independent, pthread build of OpenBLAS that includes LAPACK. */
export const openblas = process.env.SUBSPACE_OPENBLAS ?? debianOpenblas;

// Debian's archive has kernels for 21 processors. Sending the old ones to the SSE3 kernel saves 20 MB.
const OLD_PROCESSORS = `ATOM BARCELONA BOBCAT BULLDOZER CORE2 DUNNINGTON NANO NEHALEM OPTERON OPTERON_SSE3 PENRYN
  PILEDRIVER SANDYBRIDGE STEAMROLLER EXCAVATOR`.split(/\s+/);
const KERNEL_ALIASES = [
  ["ZEN", "HASWELL"],
  ["COOPERLAKE", "SKYLAKEX"],
  ...OLD_PROCESSORS.map((old) => [old, "PRESCOTT"]),
];

export const ADDON_ONLY = /^native\/(addon\.cpp|host\/|link\/)/;

const FLAGS = [
  "-std=c++17",
  "-Wall",
  "-Wextra",
  "-fopenmp-simd",
  "-ftree-vectorize",
  "-fno-math-errno",
  "-fno-trapping-math",
  "-fvisibility=hidden",
  "-ffunction-sections",
];

/** The routines that native/host defines over CBLAS and LAPACK. Only the OpenBLAS that is linked in should call them. Any other
 * CBLAS may itself be written over these names, so beside it ours go by other names. */
const OWN_ROUTINES = ["dgemv", "dsymv", "dgemm", "dsyrk", "dsyr2k", "dtrsm", "dtrmm", "dgeqrf", "dorgqr"];

/** @param {string} platform @param {boolean} isStandalone Whether it may need no library but the C library. */
function linkFlags(platform, isStandalone) {
  if (platform === "darwin") return ["-Wl,-dead_strip", "-Wl,-x", "-Wl,-undefined,dynamic_lookup"];
  if (platform === "win32") return ["-static", "-s", "-Wl,--gc-sections"];
  const exported = `-Wl,--version-script=${at("native/link/exports.map")}`;
  return [...(isStandalone ? ["-static-libstdc++"] : []), "-s", "-Wl,--gc-sections", exported];
}

/** What to compile and link for a target, with GCC, MinGW or clang.
 * @param {object} target
 * @param {string} target.platform As Node names it, like `arch`.
 * @param {string} target.arch
 * @param {"openblas" | "system"} target.blas A static OpenBLAS, or any CBLAS and LAPACK, which the caller links.
 * @param {string} [target.archive] That OpenBLAS. */
export function settingsFor({ platform, arch, blas, archive = openblas }) {
  const [isWindows, isOpenblas] = [platform === "win32", blas === "openblas"];
  const unused = [isWindows ? "unix" : "windows", ...(isOpenblas ? ["any_blas"] : ["openblas", "fortran_runtime"])];
  const aliases = isOpenblas && arch === "x64" && archive === debianOpenblas ? KERNEL_ALIASES : [];
  // native/host/openblas.cpp answers these two.
  const wrapped = `-Wl,--wrap=getenv,--wrap=${isWindows ? "__imp_VirtualAlloc" : "mmap"}`;
  return {
    /** What both backends compile. */
    sources: filesIn("native", /\.cpp$/).filter((path) => !ADDON_ONLY.test(path)),
    /** The addon's threads, memory and BLAS. They define names that Armadillo declares, so they share no unit with it. */
    host: filesIn("native/host", /\.cpp$/).filter((path) => !unused.some((name) => path.endsWith(`/${name}.cpp`))),
    flags: [
      ...FLAGS,
      // Fused multiplication and addition would round differently from x86-64 and WASM.
      ...(arch === "x64" ? [] : ["-ffp-contract=off"]),
      ...(isWindows ? ["-Wa,-mbig-obj"] : []),
      ...(isOpenblas ? [] : OWN_ROUTINES.map((name) => `-D${name}_=subspace_${name}`)),
    ],
    libraries: [...(isOpenblas ? [archive, wrapped] : []), "-lpthread", ...(platform === "linux" ? ["-ldl"] : [])],
    link: [
      ...linkFlags(platform, isOpenblas),
      ...aliases.map(([from, to]) => `-Wl,--defsym=gotoblas_${from}=gotoblas_${to}`),
    ],
  };
}

/** The static OpenBLAS where there is one, unless SUBSPACE_BLAS asks for another. */
export const localBlas = () =>
  !process.env.SUBSPACE_BLAS && process.platform === "linux" && existsSync(openblas) ? "openblas" : "system";

/** The folder that has Armadillo's headers, if any does. */
export function findArmadillo() {
  /** @param {string[]} names */
  const listedIn = (...names) => names.flatMap((name) => process.env[name]?.split(delimiter) ?? []).filter(Boolean);
  const prefixes = listedIn("CMAKE_PREFIX_PATH", "HOMEBREW_PREFIX", "CONDA_PREFIX");
  const folders = [...prefixes, "/opt/homebrew", "/opt/local", "/usr/local"].map((prefix) => join(prefix, "include"));
  const stated = listedIn("CPATH", "CPLUS_INCLUDE_PATH");
  return [...stated, "/usr/include", ...folders].find((folder) => existsSync(join(folder, "armadillo_bits")));
}

/** Those of this machine. */
export const settings = settingsFor({ platform: process.platform, arch: process.arch, blas: localBlas() });

/** Writes a file that includes all of `sources`, and returns its path. Most of the time that one file takes goes into
 * Armadillo's templates, so from clean a few such units compile several times faster than the files do singly.
 * @param {string} name @param {string[]} sources */
export function joinSources(name, sources) {
  const unit = `build-units/${name}.cpp`;
  writeFile(
    at(unit),
    sources.map((path) => `#include "${at(path)}"  // NOLINT(bugprone-suspicious-include)\n`).join(""),
  );
  return unit;
}

/** The core's sources as two units, for two cores. */
export function units() {
  return [0, 1].map((unit) =>
    joinSources(
      `core-${unit}`,
      settings.sources.filter((_, index) => index % 2 === unit),
    ),
  );
}
