// Why the WASM module did not load. Engines word their errors differently, so each cause is tried by itself.
import { reasonOf, SubspaceError } from "./error.js";

const HEADER = [0, 97, 115, 109, 1, 0, 0, 0];
const NEWER_BROWSER = "Use Chrome 110, Firefox 115, Safari 16.4 or a later one.";

/** Whether the engine knows these instructions, as the body of a function without arguments or results. */
function understands(...code: number[]): boolean {
  const [types, functions] = [
    [1, 4, 1, 96, 0, 0],
    [3, 2, 1, 0],
  ];
  const body = [10, code.length + 4, 1, code.length + 2, 0, ...code, 11];
  return WebAssembly.validate(Uint8Array.of(...HEADER, ...types, ...functions, ...body));
}

function mayCompile(): boolean {
  try {
    return Boolean(new WebAssembly.Module(Uint8Array.of(...HEADER)));
  } catch {
    return false;
  }
}

function causeAndRemedy(cause: unknown): string {
  if (typeof WebAssembly !== "object") {
    return "WebAssembly is turned off or missing. Allow it in the browser's security settings, or run without --jitless.";
  }
  if (!mayCompile()) {
    return (
      "If this is a page, its content security policy forbids WebAssembly. Add 'wasm-unsafe-eval' to its script-src. " +
      'If it is a runtime that compiles none, like workerd, import wasm from "subspace-learn/subspace.wasm", and call init({ wasm }).'
    );
  }
  // i32.const 0, i8x16.splat, drop
  if (!understands(65, 0, 253, 15, 26)) {
    return `WebAssembly has no SIMD here. ${NEWER_BROWSER} An x86 processor must have SSE4.1.`;
  }
  // try, catch_all, end
  if (!understands(6, 64, 25, 11)) return `WebAssembly has no exception handling here. ${NEWER_BROWSER}`;
  if (typeof DecompressionStream !== "function") return `There is no DecompressionStream here. ${NEWER_BROWSER}`;
  const remedy =
    cause instanceof RangeError
      ? "Close other tabs or workers, or raise the limit on virtual memory, and try again."
      : "Install or build the package again, as its copy may be damaged.";
  return `${reasonOf(cause)} ${remedy}`;
}

export const wasmUnavailable = (cause: unknown) =>
  new SubspaceError("BACKEND_UNAVAILABLE", `The WASM module cannot be loaded. ${causeAndRemedy(cause)}`, { cause });
