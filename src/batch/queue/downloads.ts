import { addMemoryPressure } from "../../core/workers/snapshot.js";
import type { PayloadId } from "./payload.js";
import type { Store } from "./store.js";

const KEEP_MILLISECONDS = 10_000;

/** The data that a worker has fetched lately, in memory that its threads share. */
export class Downloads {
  readonly #store: Store;
  readonly #capacity: number;
  /** Least recently used first. */
  readonly #kept = new Map<string, { value: Promise<unknown>; timer: NodeJS.Timeout }>();

  constructor(store: Store, capacity: number) {
    this.#store = store;
    this.#capacity = capacity;
  }

  /** Undefined if it is no longer in Redis. */
  async get(id: PayloadId): Promise<unknown> {
    const key = `${id.hash} ${id.bytes}`;
    const value =
      this.#kept.get(key)?.value ?? this.#store.read(id, (bytes) => addMemoryPressure(new SharedArrayBuffer(bytes)));
    this.#forget(key);
    this.#kept.set(key, { value, timer: setTimeout(() => this.#forget(key), KEEP_MILLISECONDS).unref() });
    for (const oldest of this.#kept.keys()) if (this.#kept.size > this.#capacity) this.#forget(oldest);
    if ((await value.catch(() => undefined)) === undefined) this.#forget(key);
    return value;
  }

  #forget(key: string): void {
    clearTimeout(this.#kept.get(key)?.timer);
    this.#kept.delete(key);
  }
}
