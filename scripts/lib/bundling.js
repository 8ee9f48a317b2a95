// What lets dist work in a page as it is, and through any bundler without configuration or warnings.
import { readFileSync } from "node:fs";
import { at, loadEsbuild, writeFile } from "./shell.js";

/** webpack warns of a file above 250,000 bytes, and Vite of one above 500,000. */
const PIECE_LENGTH = 240_000;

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
      banner: { js: `/*! ${name}, under its own licence: see licenses/${name}.txt in subspace-learn. */\n${preamble}` },
    });
  inline("fflate", "browser");
  inline("saxes", "browser");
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

export function prepareForBundlers() {
  inlinePackages();
  writeBrowserStandIn();
}
