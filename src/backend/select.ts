import { downloadWasm } from "./download.js";
import { notDownloaded, reasonOf, SubspaceError } from "./error.js";
import { warnOfFallback } from "./find-addon.js";
import { loadNative, nativeCapacity } from "./native.js";
import { node } from "./node.js";
import { wasmUnavailable } from "./obstacles.js";
import { environmentVariable, mayMeasureMemory } from "./permissions.js";
import type { Backend, BackendName } from "./protocol.js";
import { WASM_CAPACITY, WasmBackend } from "./wasm.js";
import { compileInBrowser, compileInNode } from "./wasm-module.js";

/**
 * What another thread needs to load the same backend: the addon's path, or the compiled module. The type does not name
 * `WebAssembly.Module`, which a project without the DOM's types lacks.
 */
export type Origin = string | object;

interface Loaded {
  readonly backend: Backend;
  readonly origin: Origin;
}

export interface Selection extends Loaded {
  readonly whyNotNative: string | undefined;
}

let native: Loaded | undefined;
let wasm: Loaded | undefined;
let preloading: Promise<void> | undefined;
let selected: Selection | undefined;
let likelyCapacity: number | undefined;

function nativeUnavailable(cause: unknown): SubspaceError {
  const message = `The native addon cannot be loaded. ${reasonOf(cause)} The "wasm" backend needs none.`;
  return new SubspaceError("BACKEND_UNAVAILABLE", message, { cause });
}

function instantiate(module: WebAssembly.Module): Loaded {
  const backend = new WasmBackend();
  return { backend: backend.attach(new WebAssembly.Instance(module, backend.imports)), origin: module };
}

function loadWasm(): Loaded {
  if (node === undefined) {
    throw new SubspaceError("BACKEND_UNAVAILABLE", "In a browser, call `await init()` before anything else.");
  }
  try {
    return instantiate(compileInNode(node));
  } catch (cause) {
    throw wasmUnavailable(cause);
  }
}

async function instantiateAsync(module: WebAssembly.Module): Promise<Loaded> {
  const backend = new WasmBackend();
  return { backend: backend.attach(await WebAssembly.instantiate(module, backend.imports)), origin: module };
}

/** Takes a module that the caller has compiled, in place of the embedded one. */
export async function preloadModule(module: object): Promise<void> {
  try {
    if (wasm?.origin !== module) wasm = await instantiateAsync(module);
  } catch (cause) {
    const message = `The option wasm of init must be compiled from subspace-learn/subspace.wasm. ${reasonOf(cause)}`;
    throw cause instanceof RangeError
      ? wasmUnavailable(cause)
      : new SubspaceError("INVALID_OPTION", message, { cause });
  }
}

async function preload(): Promise<void> {
  await downloadWasm().catch((cause) => Promise.reject(notDownloaded("The WASM module", cause)));
  try {
    wasm = await instantiateAsync(await compileInBrowser());
  } catch (cause) {
    throw wasmUnavailable(cause);
  }
}

/** A browser compiles only asynchronously, so there this must finish before a backend can be selected. */
export async function preloadInBrowser(): Promise<void> {
  if (node !== undefined || wasm !== undefined) return;
  preloading ??= preload().finally(() => {
    preloading = undefined;
  });
  await preloading;
}

function forcedByEnvironment(): BackendName | undefined {
  const name = environmentVariable("SUBSPACE_BACKEND");
  if (name === undefined || name === "native" || name === "wasm") return name;
  throw new SubspaceError("INVALID_OPTION", `SUBSPACE_BACKEND must be "native" or "wasm", not "${name}".`);
}

/** Takes the addon if it loads and WASM otherwise. A backend that was asked for by name never falls back. */
export function select(wanted = forcedByEnvironment()): Selection {
  let whyNotNative = "WASM was asked for.";
  if (wanted !== "wasm") {
    try {
      native ??= loadNative();
      selected = { ...native, whyNotNative: undefined };
      return selected;
    } catch (cause) {
      if (wanted === "native") throw nativeUnavailable(cause);
      whyNotNative = reasonOf(cause);
      if (node) warnOfFallback(node, cause);
    }
  }
  wasm ??= loadWasm();
  selected = { ...wasm, whyNotNative };
  return selected;
}

/** In a worker, takes the backend that the calling thread has; in workerd, the module that it has compiled. */
export function adopt(origin: Origin): void {
  if (typeof origin === "string") native ??= loadNative(origin);
  else wasm ??= instantiate(origin);
  select(typeof origin === "string" ? "native" : "wasm");
}

/** Runs `work` on the named backend, and then goes back to the one that was in use. */
export function withBackend<T>(name: BackendName, work: () => T): T {
  const before = selected;
  try {
    select(name);
    return work();
  } finally {
    selected = before;
  }
}

export const selection = (): Selection => selected ?? select();

/** The capacity of the backend in use or, before there is one, of the one that would be tried first. */
export function expectedCapacity(): number {
  if (selected) return selected.backend.capacity;
  likelyCapacity ??=
    node && forcedByEnvironment() !== "wasm" && mayMeasureMemory() ? nativeCapacity(node) : WASM_CAPACITY;
  return likelyCapacity;
}

/** It loads nothing. */
export const addonInUse = (): Backend | undefined =>
  selected?.backend.name === "native" ? selected.backend : undefined;
