import { type Backend, type BackendName, hasTag } from "../backend/protocol.js";
import {
  adopt,
  expectedCapacity,
  type Origin,
  preloadInBrowser,
  preloadModule,
  select,
  selection,
  withBackend,
} from "../backend/select.js";
import { SubspaceError } from "./errors.js";
import { callOn, operation } from "./operation.js";
import { choice, integer, nullable, number, type Option, resolveOptions } from "./options.js";

export interface InitOptions {
  /** Forces a backend, which then never falls back. */
  backend?: BackendName;
  /** BLAS threads of the native backend, for the whole process. WASM always has one. */
  threads?: number;
  /** Work that is estimated to need more bytes than this is refused before anything is allocated. */
  memoryLimit?: number;
  /**
   * `subspace-learn/subspace.wasm` as a `WebAssembly.Module`, for a runtime that may not compile one. `backend` is then
   * "wasm" by default.
   */
  wasm?: object;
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

const platform = operation<
  { threads?: number | null; measure?: true },
  Pick<BackendInfo, "blas" | "threads" | "heapBytes">
>("platform");

const compiledModule: Option<object | null> = {
  type: "structured",
  default: null,
  doc: "The WASM backend.",
  expects: "a compiled WebAssembly.Module",
  read: (value) => (value === null || hasTag(value, "WebAssembly.Module") ? (value as object | null) : undefined),
};

const INIT_OPTIONS = {
  backend: nullable(choice(["native", "wasm"], { doc: "The backend to force." })),
  threads: nullable(integer({ min: 1, max: 1024, doc: "BLAS threads." })),
  memoryLimit: nullable(number({ above: 0, doc: "In bytes." })),
  wasm: compiledModule,
};

let chosenMemoryLimit: number | null = null;
/** While workers keep the BLAS to one thread: how many of them do, and the threads to go back to. */
let hold: { readonly backend: Backend; holders: number; threads: number } | undefined;

const limitWithin = (capacity: number) => Math.min(chosenMemoryLimit ?? Math.floor(0.8 * capacity), capacity);

export const memoryLimit = (): number => limitWithin(selection().backend.capacity);

/** `memoryLimit` for work that needs no backend, such as reading a file. It loads none. */
export const expectedMemoryLimit = (): number => limitWithin(expectedCapacity());

/**
 * Loads a backend. A browser must await this first; Node loads one at first use.
 * It may be called again, and what is left out then stays as it was. Fitted models work on either backend.
 */
export async function init(options: InitOptions = {}): Promise<BackendInfo> {
  const { backend, threads, memoryLimit, wasm } = resolveOptions("init", INIT_OPTIONS, options);
  await (wasm === null ? preloadInBrowser() : preloadModule(wasm));
  if (backend !== null || wasm !== null) select(backend ?? "wasm");
  if (hold?.backend === selection().backend) hold.threads = threads ?? hold.threads;
  else platform({ threads });
  chosenMemoryLimit = memoryLimit ?? chosenMemoryLimit;
  return backendInfo();
}

export function backendInfo(): BackendInfo {
  const { backend, whyNotNative } = selection();
  return {
    name: backend.name,
    ...platform({ measure: true }),
    memoryLimit: memoryLimit(),
    ...(whyNotNative && { whyNotNative }),
  };
}

/**
 * Keeps the BLAS to one thread until the returned function is called. All the threads of a process share one BLAS, so
 * workers would otherwise fight over the cores, and their rounding would depend on how many there are.
 */
export function holdToOneThread(): () => void {
  const { backend } = selection();
  if (backend.name === "wasm") return () => {};
  hold ??= { backend, holders: 0, threads: platform({}).threads };
  if (hold.holders++ === 0) platform({ threads: 1 });
  return () => {
    if (hold === undefined || --hold.holders > 0) return;
    callOn(backend, "platform", { threads: hold.threads });
    hold = undefined;
  };
}

/** Runs `work` on this backend with this many threads, and leaves the settings as they were. */
export function runningOn<T>(name: BackendName, threads: number, work: () => T): T {
  return withBackend(name, () => {
    const before = platform({}).threads;
    platform({ threads });
    try {
      return work();
    } finally {
      platform({ threads: before });
    }
  });
}

/** What `init` has settled, for a worker to take over. */
export interface Settings {
  readonly origin: Origin;
  readonly memoryLimit: number | null;
}

export const currentSettings = (): Settings => ({ origin: selection().origin, memoryLimit: chosenMemoryLimit });

export function adoptSettings({ origin, memoryLimit }: Settings): void {
  adopt(origin);
  chosenMemoryLimit = memoryLimit;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.max(Math.floor(Math.log10(bytes) / 3), 0), 4);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}

export function memoryError(task: string, bytes: number, remedy: string): SubspaceError {
  return new SubspaceError(
    "MEMORY_LIMIT",
    `${task} needs about ${formatBytes(bytes)}, and the limit is ${formatBytes(expectedMemoryLimit())}. ` +
      `${remedy}, or raise the limit with init({ memoryLimit }) or --memory-limit.`,
  );
}

/** Refuses `task` if this many doubles would exceed the memory limit. */
export function requireMemory(task: () => string, doubles: number, remedy = "Use fewer rows or features"): void {
  if (8 * doubles > memoryLimit()) throw memoryError(task(), 8 * doubles, remedy);
}
