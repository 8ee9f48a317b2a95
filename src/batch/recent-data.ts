import { setImmediate as turn } from "node:timers/promises";
import type { Matrix } from "../core/matrix.js";
import { isShared, shared } from "../core/workers/snapshot.js";

/** A millisecond or two of comparing. */
const VALUES_AT_ONCE = 2 ** 20;

function bytesFrom({ data }: Matrix, first: number): Uint8Array {
  const { buffer, byteOffset, byteLength } = data.subarray(first, first + VALUES_AT_ONCE);
  return new Uint8Array(buffer, byteOffset, byteLength);
}

async function areEqual(a: Matrix, b: Matrix): Promise<boolean> {
  if (a.rows !== b.rows || a.cols !== b.cols) return false;
  for (let first = 0; first < a.data.length; first += VALUES_AT_ONCE) {
    if (first > 0) await turn();
    if (Buffer.compare(bytesFrom(a, first), bytesFrom(b, first)) !== 0) return false;
  }
  return true;
}

/** The shared copies of the last few matrices. They are matched by their values, since a caller may refill an array. */
export class RecentData {
  #copies: Matrix[] = [];

  /** `keep` is how many copies to remember afterwards. */
  async share(X: Matrix, keep: number): Promise<Matrix> {
    if (isShared(X)) return X;
    const copy = (await this.#find(X)) ?? (await shared(X));
    this.#copies = [copy, ...this.#copies.filter((other) => other !== copy)].slice(0, keep);
    return copy;
  }

  async #find(X: Matrix): Promise<Matrix | undefined> {
    for (const copy of this.#copies) if (await areEqual(copy, X)) return copy;
    return undefined;
  }
}
