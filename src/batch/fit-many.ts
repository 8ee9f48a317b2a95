import type { Classifier, Estimator, Transformer } from "../core/contract.js";
import { SubspaceError, show } from "../core/errors.js";
import type { Pool } from "../core/tasks.js";
import { checkContext } from "../core/training.js";
import { type FitJob, type FitResult, JobFlow, type Source } from "./job-flow.js";
import { checkFields } from "./model-spec.js";
import { poolFor } from "./pool.js";

export interface FitManyOptions {
  /** It stays open. */
  pool?: Pool;
  /** The size of a pool for this call alone. By default, one for each core. */
  workers?: number;
  /** Ends the loop with "ABORTED". */
  signal?: AbortSignal;
}

type Jobs<Id> = Iterable<FitJob<Id>> | AsyncIterable<FitJob<Id>>;

function iteratorOf(jobs: Jobs<unknown>): Source {
  const iterate = Object(jobs)[Symbol.asyncIterator] ?? Object(jobs)[Symbol.iterator];
  if (typeof jobs === "object" && typeof iterate === "function") return iterate.call(jobs);
  throw new SubspaceError("INVALID_INPUT", `fitMany takes an array or another iterable of jobs, not ${show(jobs)}.`);
}

/**
 * Fits many models side by side, and yields each, or its error, as it finishes. It holds two jobs for each worker, and
 * takes another only as a result is read. A job's data is read before the next job is asked for, so a generator may
 * refill one array; jobs with equal values share one copy. Leaving the loop aborts what is still running.
 *
 * @example for await (const { id, model, error } of fitMany([{ id: "a", model: new LDA(), X, y }])) keep(id, model);
 */
export async function* fitMany<Id = number, Model extends Estimator = Transformer & Classifier>(
  jobs: Jobs<Id>,
  options: FitManyOptions = {},
): AsyncGenerator<FitResult<Id, Model>, void, undefined> {
  checkFields(options, ["pool", "workers", "signal"], "The second argument of fitMany");
  const { signal } = checkContext({ signal: options.signal });
  const { pool, ownPool } = poolFor("fitMany", options);
  const flow = new JobFlow(iteratorOf(jobs), pool);
  const abort = () => flow.abort(signal?.reason);
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort);
  try {
    for (let result = await flow.next(); result; result = await flow.next()) yield result as FitResult<Id, Model>;
  } finally {
    signal?.removeEventListener("abort", abort);
    const closing = flow.close();
    // An abort must not wait for the threads to exit.
    void ownPool?.close();
    await closing;
  }
}
