// The library as CommonJS, for Jest and whatever else cannot `require` an ES module. Node can, and says so with the
// `module-sync` condition of package.json, so that it has one copy of the library however that is loaded.
import { posix } from "node:path";
import { LIBRARY_ENTRIES } from "./node-bundle.js";
import { at, loadEsbuild, writeFile } from "./shell.js";

/** These read the two large binaries from the files that the package already has, to keep the tarball small. */
const STAND_INS = {
  "backend/wasm-module.js": `exports.compileInNode = () => new WebAssembly.Module(read("../subspace.wasm"));`,
  "vendor/h5wasm.js": `const code = String(read("../vendor/h5wasm.js")).replace("import.meta.url", '""');
module.exports = new Function(code.replace(/export default (\\w+);\\s*$/, "return $1;"))();`,
};
const READ = `const read = (path) => require("node:fs").readFileSync(require.resolve(path));`;

/** @param {string} name @param {string[]} lines */
const write = (name, ...lines) => writeFile(at("dist/commonjs", name), `${lines.join("\n")}\n`);

export function bundleAsCommonJs() {
  const entries = Object.entries(LIBRARY_ENTRIES);
  // One file, so that the entries share their classes and their backend. Each is run only when it is asked for.
  const contents = entries.map(([name, path]) => `exports.${name} = () => require("./${path}");`).join("\n");
  let [{ text }] = loadEsbuild().buildSync({
    absWorkingDir: at("dist"),
    stdin: { contents, resolveDir: at("dist") },
    outfile: "commonjs/library.cjs",
    write: false,
    bundle: true,
    format: "cjs",
    platform: "node",
    packages: "external",
    external: Object.keys(STAND_INS).map((id) => `./${id}`),
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__filename" },
    banner: { js: '"use strict";' },
    logLevel: "error",
  }).outputFiles;

  for (const [id, code] of Object.entries(STAND_INS)) {
    const name = `${posix.basename(id, ".js")}.cjs`;
    write(name, READ, code);
    text = text.replaceAll(`require("../${id}")`, `require("./${name}")`);
  }
  write("library.cjs", text);
  for (const [name, path] of entries) {
    write(
      `${name}.cjs`,
      `module.exports = require("./library.cjs").${name}();`,
      "// For tools that trace a server's files, some of which come here although Node will not.",
      `require.resolve("../bundled/${name}.js");`,
    );
    write(`${name}.d.cts`, `export * from "../${path}";`);
  }
}
