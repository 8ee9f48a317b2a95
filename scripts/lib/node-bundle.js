// Node takes about a millisecond to find and load each module, and there are hundreds. So the `node` condition of
// package.json gives it the same code in a few files. Bundlers take the separate modules, by the `module` condition.
import { appendFileSync, chmodSync, rmSync } from "node:fs";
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

export function bundleForNode() {
  rmSync(at("dist/bundled"), { recursive: true, force: true });
  loadEsbuild().buildSync({
    absWorkingDir: at("dist"),
    entryPoints: Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, `./${path}`])),
    outdir: "bundled",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    external: ["./worker-sources/*", "./vendor/h5wasm.js", "./backend/generated/subspace-wasm-*"],
    logLevel: "error",
  });
  for (const name of Object.keys(LIBRARY_ENTRIES)) appendFileSync(at(`dist/bundled/${name}.js`), FOR_TRACERS);
  chmodSync(at("dist/bundled/subspace.js"), 0o755);
}
