import { messageOf, SubspaceError } from "./error.js";
import { loadNative } from "./native.js";
import { node } from "./node.js";
import type { Backend, BackendName } from "./protocol.js";
import { WasmBackend } from "./wasm.js";
import { compileInBrowser, compileInNode } from "./wasm-module.js";

export interface Selection {
  readonly backend: Backend;
  readonly whyNotNative: string | undefined;
}

let native: Backend | undefined;
let wasm: Backend | undefined;
let selected: Selection | undefined;

function unavailable(what: string, cause: unknown, remedy: string): SubspaceError {
  return new SubspaceError("BACKEND_UNAVAILABLE", `${what} cannot be loaded. ${reasonOf(cause)} ${remedy}`, { cause });
}

const reasonOf = (error: unknown) => messageOf(error).trim().split("\n")[0].replace(/\.?$/, ".");

const wasmUnavailable = (cause: unknown) => unavailable("The WASM module", cause, "It needs WebAssembly with SIMD.");

function wasmBackend(): Backend {
  if (wasm !== undefined) return wasm;
  if (node === undefined) {
    throw new SubspaceError("BACKEND_UNAVAILABLE", "In a browser, call `await init()` before anything else.");
  }
  try {
    const backend = new WasmBackend();
    wasm = backend.attach(new WebAssembly.Instance(compileInNode(node), backend.imports));
    return wasm;
  } catch (cause) {
    throw wasmUnavailable(cause);
  }
}

/** A browser compiles only asynchronously, so there this must finish before a backend can be selected. */
export async function preloadInBrowser(): Promise<void> {
  if (node !== undefined || wasm !== undefined) return;
  try {
    const backend = new WasmBackend();
    wasm = backend.attach(await WebAssembly.instantiate(await compileInBrowser(), backend.imports));
  } catch (cause) {
    throw wasmUnavailable(cause);
  }
}

function forcedByEnvironment(): BackendName | undefined {
  const name = node?.env.SUBSPACE_BACKEND || undefined;
  if (name === undefined || name === "native" || name === "wasm") return name;
  throw new SubspaceError("INVALID_OPTION", `SUBSPACE_BACKEND must be "native" or "wasm", not "${name}".`);
}

/** Takes the addon if it loads and WASM otherwise. A backend that was asked for by name never falls back. */
export function select(wanted = forcedByEnvironment()): Selection {
  let whyNotNative = "WASM was asked for.";
  if (wanted !== "wasm") {
    try {
      native ??= loadNative();
      selected = { backend: native, whyNotNative: undefined };
      return selected;
    } catch (cause) {
      if (wanted === "native") throw unavailable("The native addon", cause, 'Build it, or use the "wasm" backend.');
      whyNotNative = reasonOf(cause);
    }
  }
  selected = { backend: wasmBackend(), whyNotNative };
  return selected;
}

export const selection = (): Selection => selected ?? select();
