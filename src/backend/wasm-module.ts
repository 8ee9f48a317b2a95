import { gzippedWasm } from "./generated/wasm-binary.js";

/** Node may compile on the spot, which is why `init()` is optional there. */
export function compileInNode(node: NodeJS.Process): WebAssembly.Module {
  const gzipped = node.getBuiltinModule("node:buffer").Buffer.from(gzippedWasm, "base64");
  return new WebAssembly.Module(node.getBuiltinModule("node:zlib").gunzipSync(gzipped));
}

export async function compileInBrowser(): Promise<WebAssembly.Module> {
  const text = atob(gzippedWasm);
  const gzipped = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) gzipped[i] = text.charCodeAt(i);
  const stream = new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}
