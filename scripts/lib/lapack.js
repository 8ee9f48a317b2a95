// LAPACK for WebAssembly: fetch Debian's source, translate the routines that we reach with f2c, and compile them.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fetchDebianSource } from "./debian.js";
import { at, capture, filesIn, rebuildIfStale, say } from "./shell.js";

const ROOTS = "dgesdd dgesvd dpotrf dpotri dgetrf dgetrs dgeqrf dorgqr dsytrd dasum".split(" ");
/** Character arguments to which we only ever give one value, and in which routines. Any other value then throws.
 * @type {[argument: string, value: string, routines: string][]} */
const FIXED_MODES = [
  ["jobz", "S", "dgesdd"],
  ["jobu", "S", "dgesvd"],
  ["jobvt", "S", "dgesvd"],
  ["compq", "I", "dbdsdc"],
  ["pivot", "V", "dlasr"],
  ["norm", "M", "dlange dlanst"],
  ["uplo", "L", "dsytrd dsytd2 dlatrd dsyr2 dpotrf dpotrf2 dtrtri dtrti2 dlauum dlauu2"],
];
/** Routines with loops worth vectorising, which -Os does not do. */
const VECTORIZED = /^(dlacpy|dlaset|dlascl|dlasr|dlasd[34]|dsyr2|dtrmv)\.c$/;
const PRELUDE = "wasm/lapack/prelude.h";
const RELEASE = "lapack-3.11.0";
const SOURCE = `build-lapack/${RELEASE}`;
const TRANSLATED = "build-lapack/c";
export const lapackArchive = "build-lapack/liblapack.a";

/** Unpacks LAPACK below `folder`, and returns where it is.
 * @param {string} folder */
export function fetchLapack(folder) {
  const source = `${folder}/${RELEASE}`;
  if (!existsSync(source)) fetchDebianSource("lapack", folder);
  if (!existsSync(source)) throw new Error("This build needs LAPACK 3.11.0, which Debian 12 has.");
  return source;
}

/** f2c reads only Fortran 77, which has neither recursion nor EXIT.
 * @param {string} name @param {string} source */
function toFortran77(name, source) {
  let label = 9000;
  return source
    .replaceAll(/^[*!cC].*\n/gm, "")
    .replace("RECURSIVE ", "")
    .replaceAll(`CALL ${name.toUpperCase()}(`, "CALL RECURSE(")
    .replaceAll(
      /\) EXIT\n(\s*END DO\n)/g,
      (_, endOfLoop) => `)\n     $GOTO ${++label}\n${endOfLoop} ${label} CONTINUE\n`,
    );
}

/** Subroutines become void, as Armadillo declares them: WebAssembly checks the signature of every call.
 * @param {string} name @param {string} fortran */
function toC(name, fortran) {
  // -a keeps locals off static storage, which recursion needs.
  const c = capture("f2c", ["-A", "-a", "-w"], { input: toFortran77(name, fortran) })
    .replaceAll("recurse_", `${name}_`)
    .replaceAll("/* Subroutine */ int", "void");
  return new RegExp(`^void ${name}_`, "m").test(c) ? c.replaceAll("return 0;", "return;") : c;
}

/** @param {string} name @param {string} c */
function fixModes(name, c) {
  return c.replaceAll(/lsame_\(\s*(\w+),\s*"(\w)[^;]*?\)\s*\d+,[^;]*?\)\s*\d+\)/g, (comparison, mode, asked) => {
    const fixed = FIXED_MODES.find(([argument, , routines]) => argument === mode && routines.split(" ").includes(name));
    return fixed === undefined ? comparison : `is_fixed_mode(${mode}, '${asked}', '${fixed[1]}')`;
  });
}

/** Translates the roots and all that they call, except what wasm/ defines itself. */
function translate() {
  const ours = filesIn("wasm", /\.(cpp|h)$/).flatMap((path) =>
    [...readFileSync(at(path), "utf8").matchAll(/^(?:INLINE )?#?\w+ (\w+?)_+\(/gm)].map((match) => match[1]),
  );
  const wanted = new Set(ROOTS);
  for (const name of wanted) {
    if (ours.includes(name)) continue;
    const path = ["SRC", "BLAS/SRC", "INSTALL"].map((folder) => at(SOURCE, folder, `${name}.f`)).find(existsSync);
    if (path === undefined) throw new Error(`LAPACK has no Fortran 77 source for ${name}.`);
    const c = toC(name, readFileSync(path, "utf8"));
    writeFileSync(at(TRANSLATED, `${name}.c`), fixModes(name, c));
    for (const [declaration] of c.matchAll(/extern [^;]+;/g)) {
      for (const [, callee] of declaration.matchAll(/(\w+?)_+\(/g)) wanted.add(callee);
    }
  }
}

export function buildLapack() {
  rebuildIfStale(lapackArchive, ["scripts/lib/lapack.js", PRELUDE], () => {
    say("Translating LAPACK");
    fetchLapack(at("build-lapack"));
    for (const stale of [TRANSLATED, lapackArchive]) rmSync(at(stale), { recursive: true, force: true });
    const cwd = at(TRANSLATED);
    mkdirSync(cwd);
    translate();
    const sources = readdirSync(cwd).sort();
    copyFileSync("/usr/include/f2c.h", `${cwd}/f2c.h`);
    const features = ["-msimd128", "-mbulk-memory", "-mnontrapping-fptoint", "-msign-ext"];
    const flags = ["-c", "-w", "-fno-math-errno", "-fno-unroll-loops", ...features, "-I.", "-include", at(PRELUDE)];
    capture("emcc", [...flags, "-O2", ...sources.filter((name) => VECTORIZED.test(name))], { cwd });
    capture("emcc", [...flags, "-Os", ...sources.filter((name) => !VECTORIZED.test(name))], { cwd });
    capture("emar", ["rcs", at(lapackArchive), ...sources.map((name) => name.replace(/c$/, "o"))], { cwd });
  });
}
