// OpenBLAS for Windows, from Debian's source.
import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fetchDebianSource } from "../lib/debian.js";
import { capture, say, writeFile } from "../lib/shell.js";
import { cached } from "./cache.js";

export const MINGW = "x86_64-w64-mingw32";
/** GCC spills AVX registers as if Windows aligned the stack to 32 bytes, which it does not. */
export const UNALIGNED_SPILLS = "-Wa,-muse-unaligned-vector-move";

/** Each of some 1,500 files includes windows.h. Without these parts of it they compile five times as fast. */
const LEAN_HEADERS = "-DWIN32_LEAN_AND_MEAN -DNOGDI -DNOUSER -DNOSERVICE -DNOMCX -DNOIME -D_X86INTRIN_H_INCLUDED";
const SOURCE = "openblas-0.3.21+ds";
const OPTIONS = [
  `CC=${MINGW}-gcc`,
  `FC=${MINGW}-gfortran`,
  "F_COMPILER=GFORTRAN",
  `AR=${MINGW}-ar`,
  `RANLIB=${MINGW}-ranlib`,
  "HOSTCC=gcc",
  "BINARY=64",
  `COMMON_OPT=-O2 ${UNALIGNED_SPILLS} ${LEAN_HEADERS}`,
  // Kernels for SSE3, AVX2 and AVX-512, as on Linux.
  "TARGET=PRESCOTT",
  "DYNAMIC_ARCH=1",
  "DYNAMIC_LIST=HASWELL SKYLAKEX",
  // No threads of its own, but safe to call from ours.
  "USE_THREAD=0",
  "USE_LOCKING=1",
  "NUM_THREADS=64",
  "BUILD_SINGLE=1",
  "BUILD_DOUBLE=1",
];
/** This version goes by the processor's model, and takes several recent ones for the oldest. Given no model, it goes
 * by the processor's features. */
const PATCH = { file: "driver/others/dynamic.c", from: "gotoblas = get_coretype();", to: "gotoblas = NULL;" };

/** @param {string} folder */
function fetchSource(folder) {
  fetchDebianSource("openblas", folder);
  const patched = `${folder}/${SOURCE}/${PATCH.file}`;
  if (!existsSync(patched)) throw new Error("The Windows build needs OpenBLAS 0.3.21, which Debian 12 has.");
  writeFileSync(patched, readFileSync(patched, "utf8").replace(PATCH.from, PATCH.to));
}

/** Debian's MinGW calls its version "12-posix", which OpenBLAS takes for one before AVX2. It then joins the kernels of
 * one processor to the tile sizes of another, and answers wrongly. Returns a folder of compilers that give a number.
 * @param {string} folder */
function numberedCompilers(folder) {
  for (const name of [`${MINGW}-gcc`, `${MINGW}-gfortran`]) {
    const version = `${Number.parseInt(capture(`${name}-posix`, ["-dumpversion"]), 10)}.0.0`;
    const wrapper = `#!/bin/sh\ncase "$*" in *-dump*version) echo ${version} ;; *) exec ${name}-posix "$@" ;; esac\n`;
    writeFile(`${folder}/${name}`, wrapper);
    chmodSync(`${folder}/${name}`, 0o755);
  }
  return folder;
}

/** Returns the archive, which has of LAPACK only the few routines that OpenBLAS rewrote. */
export function windowsOpenblas() {
  const cwd = `${cached("openblas-win32-x64", [SOURCE, OPTIONS, PATCH], fetchSource)}/${SOURCE}`;
  // Its Makefile writes this file last, so an interrupted build goes on where it was.
  if (!existsSync(`${cwd}/lib.grd`)) {
    say("Compiling OpenBLAS for Windows, once, which takes several minutes");
    const jobs = process.env.JOBS ?? availableParallelism();
    const env = { PATH: `${numberedCompilers(`${cwd}/compilers`)}:${process.env.PATH}` };
    capture("make", ["-s", `MAKE_NB_JOBS=${jobs}`, ...OPTIONS, "libs"], { cwd, env });
  }
  if (/^(NO_AVX|OLDGCC)/m.test(readFileSync(`${cwd}/Makefile.conf`, "utf8"))) {
    throw new Error(
      `OpenBLAS did not recognise the compiler, so its kernels would be wrong. See ${cwd}/Makefile.conf.`,
    );
  }
  return `${cwd}/libopenblas.a`;
}
