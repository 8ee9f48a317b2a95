// The data that a producer keeps in Redis, once for all the sessions that need it.
import type { Matrix } from "../../core/matrix.js";
import { isSnapshot } from "../../core/workers/snapshot.js";
import { type Payload, type PayloadId, pack } from "./payload.js";
import type { Lease, Store } from "./store.js";

export interface Upload {
  readonly id: PayloadId;
  /** `again` sends what Redis may have lost since the last time. */
  send(again: boolean): Promise<void>;
  release(): Promise<void>;
}

interface Entry {
  readonly payload: Payload;
  readonly unneeded: AbortController;
  users: number;
  isStored: boolean;
  sending?: Promise<void>;
}

const packed = new WeakMap<Matrix, Promise<Payload>>();

/** A matrix that cannot change is hashed only once. */
export function packMatrix(X: Matrix): Promise<Payload> {
  const payload = packed.get(X) ?? pack(X);
  if (isSnapshot(X)) packed.set(X, payload);
  return payload;
}

export class Uploads {
  readonly #store: Store;
  readonly #lease: Lease;
  readonly #entries = new Map<string, Entry>();

  constructor(store: Store, lease: Lease) {
    this.#store = store;
    this.#lease = lease;
  }

  add(payload: Payload): Upload {
    const { id } = payload;
    const entry = this.#entries.get(id.hash) ?? { payload, unneeded: new AbortController(), users: 0, isStored: false };
    this.#entries.set(id.hash, entry);
    entry.users++;
    return {
      id,
      send: async (again) => {
        if (entry.isStored && !again) return;
        entry.sending ??= this.#store.write(entry.payload, this.#lease, entry.unneeded.signal).finally(() => {
          entry.sending = undefined;
        });
        await entry.sending;
        entry.isStored = true;
      },
      release: async () => {
        if (--entry.users === 0) await this.#drop(entry);
      },
    };
  }

  renew(): Promise<unknown> {
    return Promise.all([...this.#entries.values()].map(({ payload }) => this.#store.hold(payload.id, this.#lease)));
  }

  releaseAll(): Promise<unknown> {
    return Promise.all([...this.#entries.values()].map((entry) => this.#drop(entry)));
  }

  async #drop({ payload: { id }, unneeded }: Entry): Promise<void> {
    if (unneeded.signal.aborted) return;
    unneeded.abort();
    this.#entries.delete(id.hash);
    await this.#store.release(id, this.#lease.holder);
  }
}
