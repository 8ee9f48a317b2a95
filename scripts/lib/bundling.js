// What lets dist work in a page as it is, and through any bundler without configuration or warnings.
import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { at, loadEsbuild, writeFile } from "./shell.js";
import { wasmPath } from "./wasm.js";

/** webpack warns of a file above 250,000 bytes, and Vite of one above 500,000. */
const PIECE_LENGTH = 240_000;

/** @param {string} name */
const noticeOf = (name) => `/*! ${name}, under its own licence: see licenses/${name}.txt in subspace-learn. */`;

/** A bundler cannot shorten the names of properties. Those of several words that saxes declares private are safe. */
function privateNamesOfSaxes() {
  const declarations = readFileSync(at("node_modules/saxes/saxes.d.ts"), "utf8");
  const names = Array.from(declarations.matchAll(/private (?:readonly )?([a-z]+[A-Z]\w*)/g), ([, name]) => name);
  // It looks up its handlers by their names.
  return new RegExp(`^(${names.filter((name) => !name.endsWith("Handler")).join("|")})$`);
}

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
      mangleProps: name === "saxes" ? privateNamesOfSaxes() : undefined,
      banner: { js: `${noticeOf(name)}\n${preamble}` },
    });
  inline("fflate", "browser");
  inline("saxes", "browser");
  inline("hyparquet", "browser", 'import { TextDecoder } from "../backend/globals.js";');
  inline("pngjs", "node", "const require = (name) => process.getBuiltinModule(name);");
}

/** Moves the text of the WASM module into several files, and gives their paths from beside them. */
function splitWasm() {
  const whole = at("dist/backend/generated/wasm-binary.js");
  const text = readFileSync(whole, "utf8").split('"')[1];
  const paths = Array.from({ length: Math.ceil(text.length / PIECE_LENGTH) }, (_, i) => {
    const piece = text.slice(i * PIECE_LENGTH, (i + 1) * PIECE_LENGTH);
    writeFile(at(`dist/backend/generated/subspace-wasm-${i}.js`), `export default "${piece}";\n`);
    return `./subspace-wasm-${i}.js`;
  });
  const imports = paths.map((path, i) => `import _${i} from "${path}";\n`).join("");
  writeFile(whole, `${imports}export const gzippedWasm = ${paths.map((_, i) => `_${i}`).join(" + ")};\n`);
  return paths;
}

/**
 * The `browser` field of package.json puts this in the place of several modules. With it, a bundle holds no code for
 * Node, and `init()` fetches the WASM module, in pieces, which leaves the application's own script small.
 * @param {string[]} pieces
 */
function writeBrowserStandIn(pieces) {
  const lines = [
    "export const node = undefined, sandbox = undefined;",
    "export let nativeCapacity, isGranted, mayMeasureMemory, warnOfFallback;",
    "export function environmentVariable() {}",
    'export function loadNative() { throw new Error("This is not Node."); }',
    "export let gzippedWasm;",
    "export async function downloadWasm() {",
    `  const pieces = await Promise.all([${pieces.map((path) => `import("${path}")`).join(", ")}]);`,
    '  gzippedWasm = pieces.map((piece) => piece.default).join("");',
    "}",
  ];
  writeFile(at("dist/backend/generated/browser.js"), `${lines.join("\n")}\n`);
}

/** workerd compiles no WebAssembly at run time, but imports a .wasm file as a compiled module. */
function writeWorkerdEntry() {
  writeFileSync(at("dist/subspace.wasm"), gunzipSync(readFileSync(at(wasmPath))));
  writeFile(at("dist/subspace.wasm.d.ts"), "declare const compiled: object;\nexport default compiled;\n");
  const lines = [
    'import { adopt } from "./backend/select.js";',
    'import compiled from "./subspace.wasm";',
    'export * from "./index.js";',
    "adopt(compiled);",
  ];
  writeFile(at("dist/workerd.js"), `${lines.join("\n")}\n`);
}

/**
 * Turbopack deploys only the files that it sees in calls of node:fs, which the library cannot import. So the
 * `react-server` condition of Next.js leads here. In a package, it follows paths from `__dirname` alone.
 */
function writeNextEntry() {
  const lines = [
    'const fs = require("fs"), path = require("path");',
    'if (process.env.NEXT_RUNTIME === "nodejs") {',
    '  fs.existsSync(path.join(__dirname, "../prebuilds", process.platform + "-" + process.arch));',
    "}",
  ];
  writeFile(at("dist/next-trace.cjs"), `${lines.join("\n")}\n`);
  writeFile(at("dist/next.js"), 'import "./next-trace.cjs";\nexport * from "./index.js";\n');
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

/** saxes brings xmlchars as CommonJS, from which no bundler drops what is unused. */
function dropUnusedExports() {
  const path = at("dist/vendor/saxes.js");
  // Its one export needs no helpers to pass for an ES module's.
  const code = readFileSync(path, "utf8").replace("__toESM(require_saxes(), 1)", "require_saxes()");
  const isRead = (/** @type {string} */ name) => new RegExp(`\\.${name}\\b(?! = )`).test(code);
  writeFile(
    path,
    code.replaceAll(/^ *exports\.(\w+) = .*;\n/gm, (line, name) => (isRead(name) ? line : "")),
  );
}

export function prepareForBundlers() {
  inlinePackages();
  keepRangesEscaped();
  dropUnusedExports();
  copyHdf5();
  writeBrowserStandIn(splitWasm());
  writeWorkerdEntry();
  writeNextEntry();
}
