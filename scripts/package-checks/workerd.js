import { strict as assert } from "node:assert";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { at, capture, loadEsbuild, say } from "../lib/shell.js";

export const WORKERD_PACKAGES = ["workerd@1.20261211.1"];

/** @type {Record<string, import("esbuild").BuildOptions & { entry: string }>} */
const BUNDLES = {
  "as Wrangler bundles": { entry: "withCondition", conditions: ["workerd", "worker", "browser"] },
  "bundled for browsers": { entry: "withoutCondition" },
  // The `browser` field of package.json is not applied, so the code for Node meets nodejs_compat.
  "bundled for no platform": { entry: "withoutCondition", platform: "neutral", external: ["node:*"] },
};

/** With and without Node's modules, which recent dates would otherwise bring. @param {string[]} flags */
const serviceWith = (flags) => `(name = "${flags.join()}", worker = (
  modules = [(name = "worker.js", esModule = embed "worker.js"), (name = "subspace.wasm", wasm = embed "subspace.wasm")],
  compatibilityDate = "2025-10-01", compatibilityFlags = ${JSON.stringify(flags)}))`;
const CONFIG = `using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (services = [${serviceWith(["nodejs_compat"])}, ${serviceWith(["no_nodejs_compat"])}]);`;

/** @param {string} cwd where the package and WORKERD_PACKAGES are installed */
export function checkWorkerd(cwd) {
  cpSync(at("test/runtimes/workerd/cases.js"), join(cwd, "worker-cases.js"));
  writeFileSync(join(cwd, "config.capnp"), CONFIG);
  for (const [title, { entry, ...options }] of Object.entries(BUNDLES)) {
    say(`workerd: ${title}`);
    const { warnings } = loadEsbuild().buildSync({
      stdin: { contents: `export { ${entry} as default } from "./worker-cases.js";`, resolveDir: cwd },
      outfile: join(cwd, "worker.js"),
      bundle: true,
      format: "esm",
      loader: { ".wasm": "copy" },
      assetNames: "[name]",
      ...options,
    });
    assert.deepEqual(warnings, []);
    capture(join(cwd, "node_modules/.bin/workerd"), ["test", "config.capnp"], { cwd });
  }
}
