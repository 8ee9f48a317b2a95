// Node takes about a millisecond to find and load each module, and there are hundreds. So the `node` condition of
// package.json gives it the same code in a few files. Bundlers take the separate modules, by the `module` condition.
import { chmodSync, rmSync } from "node:fs";
import { at, loadEsbuild } from "./shell.js";

const ENTRIES = {
  index: "index.js",
  node: "node.js",
  queue: "queue.js",
  report: "report/index.js",
  bench: "bench/index.js",
  subspace: "cli/main.js",
};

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
    external: ["./worker-sources/*", "./vendor/h5wasm.js"],
    logLevel: "error",
  });
  chmodSync(at("dist/bundled/subspace.js"), 0o755);
}
