// Reading files and the workflow are half of the main entry, and V8 would skim them at every start. They cannot be a file
// of their own, since their functions are synchronous and a bundler would lose the file. So Node's bundle holds them as
// text, which is compiled at the first call.
import { posix, relative, resolve, sep } from "node:path";
import { at, loadEsbuild } from "./shell.js";

/** The modules of index.js that are deferred, and the functions that it takes from each. */
export const DEFERRED = {
  "./io/data/parse-dataset.js": ["parseDataset"],
  "./io/data/write/encode-dataset.js": ["encodeDataset"],
  "./io/images/from-image-data.js": ["fromImageData"],
  "./io/list-columns.js": ["listColumns"],
  "./io/open-dataset.js": ["openDataset"],
  "./workflow/audit/audit-dataset.js": ["auditDataset"],
  "./workflow/build-pipeline.js": ["buildPipeline"],
  "./workflow/apply-model.js": ["applyModel", "applyTransform"],
  "./workflow/choose-panel.js": ["choosePanel"],
  "./workflow/prepare-data.js": ["prepareData"],
  "./workflow/test-features.js": ["testFeatures"],
  "./workflow/train-model.js": ["trainModel"],
};

/** The text has its own copy of these, which hold no state. The rest it must share, like Matrix and the memory limit. */
const COPIED = /^\.\/(io|vendor|workflow)\//;

/** One other character, which esbuild leaves in a regular expression, would double the size of the text in memory.
 * @param {string} code */
const inAscii = (code) =>
  code.replaceAll(/[\u0080-\uffff]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** A module for the top of dist that exports the deferred functions.
 * @param {import("esbuild").BuildOptions} options */
export async function deferredModule(options) {
  const [shared, imported] = [new Set(), new Set()];
  const { outputFiles } = await loadEsbuild().build({
    ...options,
    stdin: {
      contents: Object.entries(DEFERRED)
        .map(([path, names]) => `export { ${names} } from "${path}";`)
        .join("\n"),
      resolveDir: at("dist"),
    },
    format: "cjs",
    minify: true,
    write: false,
    plugins: [
      {
        name: "share",
        setup: (build) =>
          build.onResolve({ filter: /^/ }, ({ path, resolveDir, kind }) => {
            const local = `./${relative(at("dist"), resolve(resolveDir, path)).replaceAll(sep, posix.sep)}`;
            const id = path.startsWith(".") ? local : path;
            if (kind !== "dynamic-import" && COPIED.test(id)) return undefined;
            (kind === "dynamic-import" ? imported : shared).add(id);
            return { path: id, external: true };
          }),
      },
    ],
  });
  // Text has no address from which to import.
  const code = `"use strict";${inAscii(outputFiles[0].text.replaceAll(/\bimport\((?=\s*")/g, "require("))}`;
  const ids = [...shared].sort();
  return `
    ${ids.map((id, i) => `import * as _${i} from "${id}";`).join("\n")}
    const modules = {
      ${ids.map((id, i) => `"${id}": () => _${i},`).join("\n")}
      ${[...imported]
        .sort()
        .map((id) => `"${id}": () => import(${JSON.stringify(at("dist", id))}),`)
        .join("\n")}
    };
    function compile(code) {
      try {
        return new Function("module", "require", code);
      } catch {
        // Node was started with --disallow-code-generation-from-strings.
        return process.getBuiltinModule("node:vm").compileFunction(code, ["module", "require"]);
      }
    }
    let loaded;
    function deferred() {
      if (loaded) return loaded;
      const module = {};
      compile(${JSON.stringify(`${code}//# sourceURL=subspace-learn-deferred.js`)})(module, (id) => modules[id]());
      return (loaded = module.exports);
    }
    ${Object.values(DEFERRED)
      .flat()
      .map((name) => `export function ${name}(...args) { return deferred().${name}(...args); }`)
      .join("\n")}`;
}
