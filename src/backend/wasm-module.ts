import { gzippedWasm } from "./generated/wasm-binary.js";

/** Node may compile on the spot, which is why `init()` is optional there. */
export function compileInNode(node: NodeJS.Process): WebAssembly.Module {
  const gzipped = node.getBuiltinModule("node:buffer").Buffer.from(gzippedWasm, "base64");
  return new WebAssembly.Module(node.getBuiltinModule("node:zlib").gunzipSync(gzipped));
}

export async function compileInBrowser(): Promise<WebAssembly.Module> {
  const gzipped = Uint8Array.from(atob(gzippedWasm), (character) => character.charCodeAt(0));
  const stream = new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}
