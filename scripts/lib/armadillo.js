// Armadillo's headers for the WASM build: a copy, since /usr/include would shadow emscripten's C library, with a few
// edits for size and SIMD. Every check of a size or an index stays.
import { readdirSync, readFileSync } from "node:fs";
import { at, writeFile } from "./shell.js";

/** An output is either apart from an input or the very same elements, which the compiler cannot know. */
const INDEPENDENT = '_Pragma("omp simd") ';

/** @type {[files: RegExp, text: RegExp, replacement: string][]} */
const EDITS = [
  // A failed check is one call. See wasm/size_message.hpp.
  [/^debug\.hpp/, /^\/\/! @\{$/m, '$&\n}\n#include "size_message.hpp"\nnamespace arma {'],
  [/^(debug|subview_each_meat)\.hpp/, /std::ostringstream/g, "SizeMessage"],
  [/^debug\.hpp/, /^(arma_stop_\w+)\(const T1& x\)/gm, "$1(T1 x)"],
  // BLAS serves for matrices of up to 4×4 too.
  [/^(mul_gem[mv]|op_strans_meat)\.hpp/, /if\( \(A[._]n_rows <= 4\)/, "if( false"],
  // One copy of these, in place of thousands.
  [/^Mat_meat\.hpp/, /^inline\n(?=Mat<eT>::(~Mat|Mat)\(\))/gm, "arma_noinline $&"],
  [/^(eop|eglue)_core_meat\.hpp/, /for\(uword i=0; i<n_elem; \+\+i\)\\/g, `${INDEPENDENT}$&`],
];

/** Returns the folder to include. */
export function prepareArmadillo() {
  const [source, target] = ["/usr/include", at("build-wasm/armadillo")];
  writeFile(`${target}/armadillo`, readFileSync(`${source}/armadillo`, "utf8"));
  for (const name of readdirSync(`${source}/armadillo_bits`)) {
    let header = readFileSync(`${source}/armadillo_bits/${name}`, "utf8");
    for (const [, text, replacement] of EDITS.filter(([files]) => files.test(name))) {
      if (header.search(text) < 0) throw new Error(`${name} lacks ${text}. The WASM build needs Armadillo 11.4.`);
      header = header.replace(text, replacement);
    }
    writeFile(`${target}/armadillo_bits/${name}`, header);
  }
  return target;
}
