import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { prepareArmadillo } from "./armadillo.js";
import { buildLapack, lapackArchive } from "./lapack.js";
import { ADDON_ONLY } from "./native-settings.js";
import { at, capture, filesIn, hashOf, run, say } from "./shell.js";

/** Gzipped by zopfli, which is 4 % smaller than zlib and too slow to run at every install. */
export const wasmPath = "prebuilds/wasm/subspace.wasm.gz";
const HASH_SECTION = "source-hash";
const IMPORTS =
  /^(host\.(describe|read|write)|env\.emscripten_notify_memory_growth|wasi_snapshot_preview1\.proc_exit)$/;

function sourceHash() {
  const shared = filesIn("native").filter((path) => !ADDON_ONLY.test(path));
  const scripts = ["armadillo", "lapack", "native-settings"].map((name) => `scripts/lib/${name}.js`);
  return hashOf([...shared, ...filesIn("wasm"), ...scripts]);
}

export function checkWasmIsCurrent() {
  const module = new WebAssembly.Module(gunzipSync(readFileSync(at(wasmPath))));
  const [section] = WebAssembly.Module.customSections(module, HASH_SECTION);
  if (section === undefined || Buffer.from(section).toString() !== sourceHash()) {
    throw new Error(`${wasmPath} was not built from the current C++. Run \`npm run build:wasm\` and commit it.`);
  }
}

/** A custom section: id 0, its size, then a name and content. Both sizes are under 128, so each takes one byte.
 * @param {string} hash */
function hashSection(hash) {
  const sizes = Buffer.from([0, 1 + HASH_SECTION.length + hash.length, HASH_SECTION.length]);
  return Buffer.concat([sizes, Buffer.from(HASH_SECTION + hash)]);
}

export function buildWasm() {
  buildLapack();
  say("Compiling the WASM module");
  const hash = sourceHash();
  const variables = [`-DLAPACK_ARCHIVE=${at(lapackArchive)}`, `-DARMADILLO_INCLUDE=${prepareArmadillo()}`];
  capture("emcmake", ["cmake", "-S", "wasm", "-B", "build-wasm", "-G", "Ninja", ...variables]);
  run("cmake", ["--build", "build-wasm"]);
  const binary = readFileSync(at("build-wasm/subspace.wasm"));
  // The linker turns a missing routine into an import.
  const unresolved = WebAssembly.Module.imports(new WebAssembly.Module(binary))
    .map(({ module, name }) => `${module}.${name}`)
    .filter((name) => !IMPORTS.test(name));
  if (unresolved.length > 0) throw new Error(`Add to the roots in scripts/lib/lapack.js: ${unresolved.join(" ")}`);
  mkdirSync(at("prebuilds/wasm"), { recursive: true });
  writeFileSync(at("build-wasm/stamped.wasm"), Buffer.concat([binary, hashSection(hash)]));
  run("zopfli", ["--i5", "build-wasm/stamped.wasm"]);
  copyFileSync(at("build-wasm/stamped.wasm.gz"), at(wasmPath));
}
