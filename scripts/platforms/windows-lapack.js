// LAPACK for Windows, from Debian's source. Only the routines that the addon reaches are compiled.
import { existsSync, renameSync } from "node:fs";
import { parse } from "node:path";
import { fetchLapack } from "../lib/lapack.js";
import { capture } from "../lib/shell.js";
import { cached } from "./cache.js";
import { MINGW } from "./windows-openblas.js";

/** Without -frecursive large local arrays are static, and so shared between threads. */
const FLAGS = ["-O2", "-frecursive"];
const MODULES = ["la_constants.f90", "la_xisnan.F90"];

/** The Fortran routines that object files or archives define, or those that they call and lack.
 * @param {"--defined-only" | "--undefined-only"} which @param {string[]} files */
function routines(which, files) {
  const symbols = capture(`${MINGW}-nm`, ["--extern-only", "--format=just-symbols", which, ...files]);
  return symbols.match(/^[a-z]\w*(?=_$)/gm) ?? [];
}

/** Returns the object files of all that `callers` reach in LAPACK, except what they or `openblas` define.
 * @param {string[]} callers @param {string} openblas */
export function windowsLapack(callers, openblas) {
  const cwd = cached("lapack-win32-x64", FLAGS, fetchLapack);
  const source = fetchLapack(cwd);
  /** @param {string} path */
  const compile = (path) => {
    const object = `${cwd}/${parse(path).name}.o`;
    if (existsSync(object)) return object;
    capture(`${MINGW}-gfortran-posix`, [...FLAGS, "-c", path, "-o", `${object}.new`], { cwd });
    renameSync(`${object}.new`, object);
    return object;
  };

  const objects = MODULES.map((file) => compile(`${source}/SRC/${file}`));
  const defined = new Set(routines("--defined-only", [...callers, openblas]));
  const wanted = new Set(routines("--undefined-only", callers));
  for (const name of wanted) {
    if (defined.has(name)) continue;
    const places = [`SRC/${name}.f`, `SRC/${name}.f90`, `SRC/${name}.F`, `INSTALL/${name}.f`];
    const path = places.map((place) => `${source}/${place}`).find(existsSync);
    // Another file may yet define it. If none does, the linker will say so.
    if (path === undefined) continue;
    const object = compile(path);
    objects.push(object);
    for (const callee of routines("--undefined-only", [object])) wanted.add(callee);
  }
  return objects;
}
