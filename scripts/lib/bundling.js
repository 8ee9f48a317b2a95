// What lets dist work in a page as it is, and through any bundler without configuration or warnings.
import { readFileSync } from "node:fs";
import { at, loadEsbuild, writeFile } from "./shell.js";

/** webpack warns of a file above 250,000 bytes, and Vite of one above 500,000. */
const PIECE_LENGTH = 240_000;

/** @param {string} name */
const noticeOf = (name) => `/*! ${name}, under its own licence: see licenses/${name}.txt in subspace-learn. */`;

/** Replaces each file of src/vendor by the code that it exports. */
function inlinePackages() {
  const { buildSync } = loadEsbuild();
  /** @param {string} name @param {"browser" | "node"} platform @param {string} [preamble] */
  const inline = (name, platform, preamble = "") =>
    buildSync({
      absWorkingDir: at("."),
      entryPoints: [`src/vendor/${name}.ts`],
      outdir: "dist/vendor",
      bundle: true,
      format: "esm",
      platform,
      banner: { js: `${noticeOf(name)}\n${preamble}` },
    });
  inline("fflate", "browser");
  inline("saxes", "browser");
  inline("hyparquet", "browser");
  inline("pngjs", "node", "const require = (name) => process.getBuiltinModule(name);");
}

/**
 * The `browser` field of package.json puts this in the place of three modules. With it, a bundle holds no code for Node,
 * and `init()` fetches the WASM module, in pieces, which leaves the application's own script small.
 */
function writeBrowserStandIn() {
  const text = readFileSync(at("dist/backend/generated/wasm-binary.js"), "utf8").split('"')[1];
  const imports = Array.from({ length: Math.ceil(text.length / PIECE_LENGTH) }, (_, i) => {
    const piece = text.slice(i * PIECE_LENGTH, (i + 1) * PIECE_LENGTH);
    writeFile(at(`dist/backend/generated/subspace-wasm-${i}.js`), `export default "${piece}";\n`);
    return `import("./subspace-wasm-${i}.js")`;
  });
  const lines = [
    "export const node = undefined;",
    "export let gzippedWasm;",
    "export async function downloadWasm() {",
    `  const pieces = await Promise.all([${imports.join(", ")}]);`,
    '  gzippedWasm = pieces.map((piece) => piece.default).join("");',
    "}",
  ];
  writeFile(at("dist/backend/generated/browser.js"), `${lines.join("\n")}\n`);
}

/**
 * The HDF5 library is 1 MB even in gzip, and a bundler that does not split its output would put it in every page that
 * reads a CSV file. So the `browser` field of package.json swaps in a module without it.
 */
function copyHdf5() {
  const code = readFileSync(at("node_modules/h5wasm/dist/esm/hdf5_util.js"), "utf8");
  writeFile(at("dist/vendor/h5wasm.js"), `${noticeOf("h5wasm")}\n${code}`);
  writeFile(at("dist/vendor/absent.js"), "export default undefined;\n");
}

/**
 * saxes builds regular expressions from strings of Unicode ranges. A minifier writes those as the characters themselves,
 * and then a page that declares no charset fails to load. So the escapes are left for the expressions to undo.
 */
function keepRangesEscaped() {
  const path = at("dist/vendor/saxes.js");
  const escapeAgain = (/** @type {string} */ line) => line.replaceAll(/\\(?=[ux])/g, "\\\\");
  writeFile(path, readFileSync(path, "utf8").replaceAll(/^ *exports\.\w*CHAR = .*$/gm, escapeAgain));
}

export function prepareForBundlers() {
  inlinePackages();
  keepRangesEscaped();
  copyHdf5();
  writeBrowserStandIn();
}
