import { SubspaceError } from "../core/errors.js";
import { integer, nullable, number, resolveOptions } from "../core/options.js";
import type { Pool, WorkerPool } from "../core/tasks.js";
import { IDLE_SECONDS, ThreadPool } from "../core/workers/default-pool.js";
import { checkPool } from "../core/workers/delegate.js";
import { coreCount } from "../core/workers/thread.js";
import { methods } from "../methods/registry.js";

export interface PoolOptions {
  /** By default, one for each core. */
  workers?: number;
  /** A thread that has had no work for this long ends, and gives back its memory. 10 by default. */
  idleSeconds?: number;
}

const OPTIONS = {
  workers: nullable(integer({ min: 1, max: 1024, doc: "Fits at once." })),
  idleSeconds: number({ default: IDLE_SECONDS, min: 0, max: 1e6, doc: "The life of an idle thread." }),
};

/**
 * Threads for `fitMany`, and for the `pool` option of the asynchronous functions. They start when there is work, and
 * keep the process alive only while there is. Each uses one BLAS thread, so no result depends on their number.
 *
 * @example await model.fitAsync(X, y, { pool: createPool({ workers: 4 }) })
 */
export function createPool(options: PoolOptions = {}): WorkerPool {
  const { workers, idleSeconds } = resolveOptions("createPool", OPTIONS, options);
  return new ThreadPool({ workers: workers ?? coreCount(), idleSeconds, threaded: "none", allClasses: methods });
}

/** The pool that a caller was given, or else one of its own, which it must close. */
export function poolFor(
  caller: string,
  { pool, workers }: { pool?: Pool; workers?: number },
): { pool: Pool; ownPool?: WorkerPool } {
  checkPool(pool);
  if (pool === undefined) {
    const ownPool = createPool({ workers });
    return { pool: ownPool, ownPool };
  }
  if (workers === undefined) return { pool };
  throw new SubspaceError("INVALID_OPTION", `Give ${caller} either a pool or a number of workers, not both.`);
}
