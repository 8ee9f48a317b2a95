// Sources and flags of the C++ core, stated once for CMake, node-gyp, emscripten and clang-tidy.
import { at, filesIn, writeFile } from "./shell.js";

const triplet = process.arch === "arm64" ? "aarch64-linux-gnu" : "x86_64-linux-gnu";

/** A static, position-independent, pthread build of OpenBLAS that includes LAPACK. */
export const openblas = process.env.SUBSPACE_OPENBLAS ?? `/usr/lib/${triplet}/openblas-pthread/libopenblas.a`;

// Debian's archive has kernels for 21 processors. Sending the old ones to the SSE3 kernel saves 20 MB.
const OLD_PROCESSORS = `ATOM BARCELONA BOBCAT BULLDOZER CORE2 DUNNINGTON NANO NEHALEM OPTERON OPTERON_SSE3 PENRYN
  PILEDRIVER SANDYBRIDGE STEAMROLLER EXCAVATOR`.split(/\s+/);
const KERNEL_ALIASES = [
  ["ZEN", "HASWELL"],
  ["COOPERLAKE", "SKYLAKEX"],
  ...OLD_PROCESSORS.map((old) => [old, "PRESCOTT"]),
];
const aliases = process.arch === "x64" && process.env.SUBSPACE_OPENBLAS === undefined ? KERNEL_ALIASES : [];

export const ADDON_ONLY = /^native\/(addon\.cpp|host\/|link\/)/;

export const settings = {
  /** What both backends compile. */
  sources: filesIn("native", /\.cpp$/).filter((path) => !ADDON_ONLY.test(path)),
  /** The addon's threads, memory and BLAS. They define names that Armadillo declares, so they share no unit with it. */
  host: filesIn("native/host", /\.cpp$/),
  flags: [
    "-std=c++17",
    "-Wall",
    "-Wextra",
    "-fopenmp-simd",
    "-ftree-vectorize",
    "-fno-math-errno",
    "-fno-trapping-math",
    "-fvisibility=hidden",
    "-ffunction-sections",
  ],
  // native/host/openblas.cpp answers these two.
  libraries: [openblas, "-lpthread", "-Wl,--wrap=getenv,--wrap=mmap"],
  link: [
    "-static-libstdc++",
    "-s",
    // Node unloads an addon with the last worker that used it, but our threads go on.
    "-Wl,-z,nodelete",
    "-Wl,--gc-sections",
    `-Wl,--version-script=${at("native/link/exports.map")}`,
    ...aliases.map(([from, to]) => `-Wl,--defsym=gotoblas_${from}=gotoblas_${to}`),
  ],
};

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
