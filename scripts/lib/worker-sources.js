// Writes each compiled module that a worker may need once more, as text, and links each method's class to its own.
// src/core/workers/source.ts puts a worker's program together from them, and says why.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { at, filesIn, loadEsbuild, writeFile } from "./shell.js";

const FOLDER = "worker-sources";
const LINK_MARK = "\n// Added by the build, for workers.\n";
/** A worker is handed its backend, so it needs no way to find one. */
const LEFT_EMPTY = ["backend/wasm-module.js", "backend/obstacles.js"];

/** @param {string} from @param {string} to */
const relative = (from, to) => `./${posix.relative(posix.dirname(from), to)}`.replace(/^\.\/\.\./, "..");
/** @param {string} id */
const compiled = (id) => readFileSync(at("dist", id), "utf8").split(LINK_MARK)[0];

/** @param {string} id */
function toText(id) {
  const esbuild = loadEsbuild();
  const options = { minify: true, target: "es2022", define: { "import.meta.url": '""' } };
  const script = LEFT_EMPTY.includes(id) ? "" : esbuild.transformSync(compiled(id), { ...options, format: "cjs" }).code;
  /** @type {string[]} */
  const imports = [];
  const code = script.replaceAll(/\brequire\("([^"]+)"\)/g, (_, path) => {
    if (!path.startsWith(".")) throw new Error(`${id} imports the package ${path}, which a worker cannot load.`);
    imports.push(posix.join(posix.dirname(id), path));
    return `require("${imports.at(-1)}")`;
  });
  return { code, imports };
}

/** @param {string} id @param {string[]} owners what the module declares @param {string} target */
function link(id, owners, target) {
  const registry = "core/workers/source.js";
  const lines = [
    ...(id === registry ? [] : [`import { sources } from "${relative(id, registry)}";`]),
    ...owners.map((owner) => `sources.set(${owner}, () => import("${relative(id, `${FOLDER}/${target}`)}"));`),
  ];
  writeFile(at("dist", id), `${compiled(id)}${LINK_MARK}${lines.join("\n")}\n`);
}

export function writeWorkerSources() {
  const wanted = new Set(["batch/serve.js"]);
  link("core/workers/source.js", ["programFor"], "batch/serve.js");
  for (const path of ["dist/methods", "dist/preprocessing"].flatMap((folder) => filesIn(folder, /\.js$/))) {
    const id = posix.relative("dist", path);
    const classes = [...compiled(id).matchAll(/^export class (\w+) .*\n\s+static declaration\b/gm)];
    if (classes.length === 0) continue;
    link(
      id,
      classes.map(([, name]) => name),
      id,
    );
    wanted.add(id);
  }
  for (const id of wanted) {
    const { code, imports } = toText(id);
    for (const other of imports) wanted.add(other);
    const lines = [
      ...imports.map((other, i) => `import _${i} from "${relative(id, other)}";`),
      `export default { id: "${id}", code: ${JSON.stringify(code)}, imports: [${imports.map((_, i) => `_${i}`)}] };`,
    ];
    writeFile(at("dist", FOLDER, id), `${lines.join("\n")}\n`);
  }
}
