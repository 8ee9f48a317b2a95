import { existsSync, readFileSync, rmSync } from "node:fs";
import { prepareForBundlers } from "./bundling.js";
import { bundleAsCommonJs } from "./commonjs.js";
import { at, filesIn, rebuildIfStale, run, say, writeFile } from "./shell.js";
import { wasmPath } from "./wasm.js";
import { writeWorkerSources } from "./worker-sources.js";

export function installDependencies() {
  rebuildIfStale("node_modules", ["package-lock.json"], () => {
    if (existsSync(at("node_modules")) && isComplete()) return;
    say("Installing npm packages");
    // Without scripts, since `prepare` would start this build a second time.
    run("npm", ["ci", "--ignore-scripts", "--include=dev", "--no-audit", "--no-fund"]);
  });
}

/** Whether the user's own `npm install` has already brought what the lock file lists. */
function isComplete() {
  /** @param {string} path @returns {Record<string, { version?: string, optional?: boolean }>} */
  const packagesIn = (path) => (existsSync(at(path)) ? JSON.parse(readFileSync(at(path), "utf8")).packages : {});
  const installed = packagesIn("node_modules/.package-lock.json");
  return Object.entries(packagesIn("package-lock.json")).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}

/** The module travels inside the JavaScript, so that no bundler has an asset to lose. */
export function embedWasm() {
  const text = readFileSync(at(wasmPath), "base64");
  writeFile(at("src/backend/generated/wasm-binary.ts"), `export const gzippedWasm: string = "${text}";\n`);
}

export function buildJavaScript() {
  embedWasm();
  rebuildIfStale(
    "dist",
    [
      ...filesIn("src"),
      "tsconfig.json",
      "tsconfig.build.json",
      ...filesIn("scripts/lib", /(bundling|commonjs|deferred|node-bundle|worker-sources)\.js$/),
      "package-lock.json",
    ],
    () => {
      say("Compiling TypeScript");
      rmSync(at("dist"), { recursive: true, force: true });
      run("tsc", ["-p", "tsconfig.build.json"]);
      writeWorkerSources();
      prepareForBundlers();
      run(process.execPath, [at("scripts/bundle-for-node.js")]);
      bundleAsCommonJs();
    },
  );
}
