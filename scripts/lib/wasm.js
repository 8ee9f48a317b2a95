import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { buildLapack, lapackArchive } from "./lapack.js";
import { at, capture, filesIn, hashOf, run, say } from "./shell.js";

export const wasmPath = "prebuilds/wasm/subspace.wasm";
const HASH_SECTION = "source-hash";
const IMPORTS = /^(host\.(describe|read|write)|env\.emscripten_notify_memory_growth|wasi_snapshot_preview1\.\w+)$/;

function sourceHash() {
  const shared = filesIn("native").filter((path) => !/^native\/(addon\.cpp|link\/)/.test(path));
  return hashOf([...shared, ...filesIn("wasm"), "scripts/lib/lapack.js", "scripts/lib/native-settings.js"]);
}

export function checkWasmIsCurrent() {
  const [section] = WebAssembly.Module.customSections(new WebAssembly.Module(readFileSync(at(wasmPath))), HASH_SECTION);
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

/** Armadillo's headers in a folder of their own, since /usr/include would shadow emscripten's C library. */
export function isolateArmadillo() {
  const folder = at("build-wasm/include");
  mkdirSync(folder, { recursive: true });
  for (const name of ["armadillo", "armadillo_bits"]) {
    rmSync(`${folder}/${name}`, { force: true });
    symlinkSync(`/usr/include/${name}`, `${folder}/${name}`);
  }
  return folder;
}

export function buildWasm() {
  buildLapack();
  say("Compiling the WASM module");
  const hash = sourceHash();
  const variables = [`-DLAPACK_ARCHIVE=${at(lapackArchive)}`, `-DARMADILLO_INCLUDE=${isolateArmadillo()}`];
  capture("emcmake", ["cmake", "-S", "wasm", "-B", "build-wasm", "-G", "Ninja", ...variables]);
  run("cmake", ["--build", "build-wasm"]);
  const binary = readFileSync(at("build-wasm/subspace.wasm"));
  // The linker turns a missing routine into an import.
  const unresolved = WebAssembly.Module.imports(new WebAssembly.Module(binary))
    .map(({ module, name }) => `${module}.${name}`)
    .filter((name) => !IMPORTS.test(name));
  if (unresolved.length > 0) throw new Error(`Add to the roots in scripts/lib/lapack.js: ${unresolved.join(" ")}`);
  mkdirSync(at("prebuilds/wasm"), { recursive: true });
  writeFileSync(at(wasmPath), Buffer.concat([binary, hashSection(hash)]));
}
