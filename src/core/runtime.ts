import type { BackendName } from "../backend/protocol.js";
import { preloadInBrowser, select, selection } from "../backend/select.js";
import { SubspaceError } from "./errors.js";
import { operation } from "./operation.js";
import { choice, integer, nullable, number, resolveOptions } from "./options.js";

export interface InitOptions {
  /** Forces a backend, which then never falls back. */
  backend?: BackendName;
  /** BLAS threads of the native backend, for the whole process. WASM always has one. */
  threads?: number;
  /** Work that is estimated to need more bytes than this is refused before anything is allocated. */
  memoryLimit?: number;
}

export interface BackendInfo {
  name: BackendName;
  blas: string;
  threads: number;
  /** In bytes. Unless it was set, 80 % of what the backend could hold. */
  memoryLimit: number;
  /** Bytes now allocated by the C++. Natively this is the whole process's heap outside JavaScript. */
  heapBytes: number;
  /** Present on WASM. */
  whyNotNative?: string;
}

const platform = operation<{ threads?: number | null }, Pick<BackendInfo, "blas" | "threads" | "heapBytes">>(
  "platform",
);

const INIT_OPTIONS = {
  backend: nullable(choice(["native", "wasm"], { doc: "The backend to force." })),
  threads: nullable(integer({ min: 1, max: 1024, doc: "BLAS threads." })),
  memoryLimit: nullable(number({ above: 0, doc: "In bytes." })),
};

let chosenMemoryLimit: number | null = null;

export function memoryLimit(): number {
  const { capacity } = selection().backend;
  return Math.min(chosenMemoryLimit ?? Math.floor(0.8 * capacity), capacity);
}

/**
 * Loads a backend. A browser must await this first; Node loads one at first use.
 * It may be called again, and what is left out then stays as it was. Fitted models work on either backend.
 */
export async function init(options: InitOptions = {}): Promise<BackendInfo> {
  const { backend, threads, memoryLimit } = resolveOptions("init", INIT_OPTIONS, options);
  await preloadInBrowser();
  if (backend !== null) select(backend);
  platform({ threads });
  chosenMemoryLimit = memoryLimit ?? chosenMemoryLimit;
  return backendInfo();
}

export function backendInfo(): BackendInfo {
  const { backend, whyNotNative } = selection();
  return { name: backend.name, ...platform({}), memoryLimit: memoryLimit(), ...(whyNotNative && { whyNotNative }) };
}

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.max(Math.floor(Math.log10(bytes) / 3), 0), 4);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}

/** Refuses `task` if this many doubles would exceed the memory limit. */
export function requireMemory(task: () => string, doubles: number, remedy = "Use fewer rows or features"): void {
  if (8 * doubles <= memoryLimit()) return;
  throw new SubspaceError(
    "MEMORY_LIMIT",
    `${task()} needs about ${formatBytes(8 * doubles)}, and the limit is ${formatBytes(memoryLimit())}. ` +
      `${remedy}, or raise the limit with init({ memoryLimit }) or --memory-limit.`,
  );
}
