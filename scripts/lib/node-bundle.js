// Node takes about a millisecond to find and load each module, and there are hundreds. So the `node` condition of
// package.json gives it the same code in a few files. Bundlers take the separate modules, by the `module` condition.
import { appendFileSync, chmodSync, readFileSync, rmSync } from "node:fs";
import { DEFERRED, deferredModule } from "./deferred.js";
import { at, loadEsbuild } from "./shell.js";

export const LIBRARY_ENTRIES = {
  index: "index.js",
  node: "node.js",
  queue: "queue.js",
  report: "report/index.js",
  bench: "bench/index.js",
};
const ENTRIES = { ...LIBRARY_ENTRIES, subspace: "cli/main.js" };

/** Tools that trace a server's files, as Next.js and Vercel do, take a folder that is named in this way. */
const FOR_TRACERS = '\n// For tools that trace a server\'s files.\nnew URL("../../prebuilds", import.meta.url);\n';

/** @type {import("esbuild").BuildOptions} */
const OPTIONS = {
  absWorkingDir: at("dist"),
  bundle: true,
  platform: "node",
  // Names are kept, for stack traces, and lines are short, since Node prints the one that threw.
  minifyWhitespace: true,
  lineLimit: 120,
  logLevel: "error",
};

/** What is imported on demand, and so starts a file of its own. */
const ON_DEMAND = ["cli/batch/run.js", "batch/queue/producer.js", "batch/queue/worker.js", "vendor/hyparquet.js"];

/**
 * esbuild makes a file for each set of entries that share some code. If all reach the main entry, that is a single file.
 * @type {import("esbuild").Plugin}
 */
const mainEntryInOneFile = {
  name: "main entry in one file",
  setup(build) {
    const others = [...Object.values(ENTRIES), ...ON_DEMAND].filter((path) => path !== ENTRIES.index);
    const [paths, main] = [others.map((path) => at("dist", path)), JSON.stringify(at("dist", ENTRIES.index))];
    build.onLoad({ filter: /\.js$/ }, ({ path }) =>
      paths.includes(path) ? { contents: `${readFileSync(path, "utf8")}\nimport ${main};` } : undefined,
    );
  },
};

/** @type {import("esbuild").Plugin} */
const deferring = {
  name: "deferring",
  setup(build) {
    build.onResolve({ filter: /^\./ }, ({ path, importer }) =>
      importer === at("dist", ENTRIES.index) && path in DEFERRED ? { path: at("dist/deferred.js") } : undefined,
    );
    build.onLoad({ filter: /dist.deferred\.js$/ }, async () => ({ contents: await deferredModule(OPTIONS) }));
  },
};

export async function bundleForNode() {
  rmSync(at("dist/bundled"), { recursive: true, force: true });
  await loadEsbuild().build({
    ...OPTIONS,
    entryPoints: Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, `./${path}`])),
    outdir: "bundled",
    splitting: true,
    format: "esm",
    packages: "external",
    external: ["./worker-sources/*", "./vendor/h5wasm.js", "./backend/generated/subspace-wasm-*"],
    plugins: [mainEntryInOneFile, deferring],
  });
  for (const name of Object.keys(LIBRARY_ENTRIES)) appendFileSync(at(`dist/bundled/${name}.js`), FOR_TRACERS);
  chmodSync(at("dist/bundled/subspace.js"), 0o755);
}
