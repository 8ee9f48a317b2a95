import type { Watch } from "../core/progress.js";

/** Settles as `work` does, or rejects as soon as the signal aborts. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Lets so many pieces of work run at once, in the order of their arrival, and can abort them all. */
export class Gate {
  readonly #limit: () => number;
  readonly #running = new Set<AbortController>();
  readonly #waiting = new Map<AbortController, () => void>();

  constructor(limit: () => number) {
    this.#limit = limit;
  }

  /** `work` must end soon after its signal aborts. The rejection is then the reason of the abort. */
  async pass<T>(work: (signal: AbortSignal) => Promise<T>, { signal }: Watch): Promise<T> {
    signal?.throwIfAborted();
    const own = new AbortController();
    const abort = () => own.abort(signal?.reason);
    signal?.addEventListener("abort", abort);
    try {
      const turn = new Promise<void>((start) => this.#waiting.set(own, start));
      this.#admit();
      await unlessAborted(turn, own.signal);
      own.signal.throwIfAborted();
      return await work(own.signal);
    } catch (error) {
      throw own.signal.aborted ? own.signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", abort);
      this.#waiting.delete(own);
      this.#running.delete(own);
      this.#admit();
    }
  }

  abortAll(reason: unknown): void {
    for (const own of [...this.#waiting.keys(), ...this.#running]) own.abort(reason);
  }

  #admit(): void {
    for (const [own, start] of this.#waiting) {
      if (this.#running.size >= this.#limit()) return;
      this.#waiting.delete(own);
      this.#running.add(own);
      start();
    }
  }
}
