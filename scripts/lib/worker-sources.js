// Writes each compiled module that a worker may need once more, as text, and links each method's class to its own.
// src/core/workers/source.ts puts a worker's program together from them, and says why. Which modules those are, and
// where each class of the registry is, comes from esbuild's graph.
import { appendFileSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { at, loadEsbuild, writeFile } from "./shell.js";

const FOLDER = "worker-sources";
const SERVER = "batch/serve.js";
const REGISTRY = "methods/index.js";
const LINKS = "core/workers/source.js";
const LEFT_EMPTY = [
  // A worker is handed its backend, so it needs no way to find one. Nor is it ever in a sandbox.
  ...["wasm-module", "obstacles", "find-addon", "permissions", "sandbox"].map((name) => `backend/${name}.js`),
  // It starts no workers of its own.
  "core/workers/delegate.js",
];

/** @param {string} from @param {string} to */
const relative = (from, to) => `./${posix.relative(posix.dirname(from), to)}`.replace(/^\.\/\.\./, "..");

/** @param {string[]} ids @param {import("esbuild").BuildOptions} [options] */
function graphOf(ids, options = {}) {
  const { inputs, outputs } = loadEsbuild().buildSync({
    ...options,
    absWorkingDir: at("dist"),
    entryPoints: ids.map((id) => `./${id}`),
    outdir: FOLDER,
    format: "esm",
    platform: "neutral",
    write: false,
    metafile: true,
  }).metafile;
  return { inputs, exportsOf: new Map(Object.values(outputs).map(({ entryPoint, exports }) => [entryPoint, exports])) };
}

/** esbuild's way of exporting, which brings the same helpers into every module. */
const EXPORTING = /__export\((\w+), \{([^}]*)\}\);\nmodule\.exports = __toCommonJS\(\1\);/;
/** Its `import * as`, which would add a `default` to such plain exports. */
const IMPORTING_ALL = /__toESM\((require\("[^"]*"\))[^)]*\)/g;

/** @param {string} id */
function asCommonJs(id) {
  const { transformSync } = loadEsbuild();
  /** @type {import("esbuild").TransformOptions} */
  const options = { format: "cjs", target: "es2022", define: { "import.meta.url": '""' } };
  const { code } = transformSync(readFileSync(at("dist", id), "utf8"), options);
  const plain = code.replaceAll(IMPORTING_ALL, "$1").replace(EXPORTING, (_, object, list) => {
    const getters = list.replaceAll(/(\S+): \(\) => ([^,\n]+)/g, "get $1() { return $2; }");
    return `module.exports = ${object} = {${getters}};`;
  });
  return transformSync(plain, { ...options, minify: true, treeShaking: true }).code;
}

/** @param {string} id @param {import("esbuild").Metafile["inputs"][string]["imports"]} imports */
function writeSource(id, imports) {
  const outside = imports.find(({ external }) => external);
  if (outside) throw new Error(`${id} imports the package ${outside.path}, which a worker cannot load.`);
  const code = JSON.stringify(LEFT_EMPTY.includes(id) ? "module.exports={}" : asCommonJs(id));
  const lines = [
    ...imports.map(({ path }, i) => `import _${i} from "${relative(id, path)}";`),
    `export default { id: "${id}", code: ${code}, imports: [${imports.map((_, i) => `_${i}`)}] };`,
  ];
  writeFile(at("dist", FOLDER, id), `${lines.join("\n")}\n`);
}

/** @param {string} id @param {string[]} owners what the module declares @param {string} target */
function link(id, owners, target) {
  const lines = [
    "// Added by the build, for workers.",
    ...(id === LINKS ? [] : [`import { sources } from "${relative(id, LINKS)}";`]),
    ...owners.map((owner) => `sources.set(${owner}, () => import("${relative(id, `${FOLDER}/${target}`)}"));`),
  ];
  appendFileSync(at("dist", id), `${lines.join("\n")}\n`);
}

/** For a `dist` that has just been compiled. */
export function writeWorkerSources() {
  const { inputs, exportsOf } = graphOf([SERVER, REGISTRY], { bundle: true, packages: "external" });
  /** @param {string} id */
  const importsOf = (id) =>
    LEFT_EMPTY.includes(id) ? [] : inputs[id].imports.filter(({ kind }) => kind === "import-statement");
  /** @param {string} id */
  const importedBy = (id) => importsOf(id).map(({ path }) => path);

  // The registry lists the families, and each family its methods' modules.
  const methods = [...new Set(importedBy(REGISTRY).flatMap(importedBy))];
  const wanted = new Set([SERVER, ...methods]);
  for (const id of wanted) {
    writeSource(id, importsOf(id));
    for (const other of importedBy(id)) wanted.add(other);
  }

  const [classes, declared] = [exportsOf.get(REGISTRY) ?? [], graphOf(methods).exportsOf];
  link(LINKS, ["programFor"], SERVER);
  for (const id of methods)
    link(
      id,
      classes.filter((name) => declared.get(id)?.includes(name)),
      id,
    );
}
