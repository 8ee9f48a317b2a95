import type { Classifier, Estimator, FitContext, Transformer } from "../core/contract.js";
import { SubspaceError } from "../core/errors.js";
import { BaseEstimator, restoreSteps } from "../core/estimator.js";
import type { Label } from "../core/labels.js";
import { Pipeline } from "../core/pipeline.js";
import type { ModelSpec } from "../core/spec.js";
import { failureOf, type Pool } from "../core/tasks.js";
import { checkContext } from "../core/training.js";
import type { Rows } from "../core/views.js";
import { dataToFit, fitInWorker } from "../core/workers/fit-async.js";
import { methods } from "../methods/registry.js";
import { checkFields, checkSpec } from "./model-spec.js";
import { RecentData } from "./recent-data.js";

export interface FitJob<Id = unknown> {
  /** Given back with the result. By default, the job's position, from 0. */
  readonly id?: Id;
  /** An estimator, which is cloned and stays as it is, or the steps of a Pipeline as data. */
  readonly model: Estimator | ModelSpec;
  readonly X: Rows;
  readonly y?: ArrayLike<Label>;
  /** As for `fit`. Its `signal` aborts this job alone. */
  readonly context?: FitContext;
}

export type FitResult<Id = unknown, Model = Transformer & Classifier> =
  | { readonly id: Id; readonly model: Model; readonly error?: undefined }
  | { readonly id: Id; readonly model?: undefined; readonly error: SubspaceError };

export type Source = Iterator<FitJob> | AsyncIterator<FitJob>;
type Result = FitResult<unknown, Estimator>;

/** One runs, and one is ready for the moment that it ends. */
const JOBS_PER_WORKER = 2;

export function asSubspaceError(cause: unknown): SubspaceError {
  const { code, message } = failureOf(cause);
  return cause instanceof SubspaceError ? cause : new SubspaceError(code, message, { cause });
}

function unfitted(model: unknown): Estimator {
  const isEstimator = model instanceof BaseEstimator || model instanceof Pipeline;
  return isEstimator ? model.clone() : new Pipeline(restoreSteps(checkSpec(model), methods));
}

/** Takes jobs while there is room, whatever the reader of the results is doing. */
export class JobFlow {
  readonly #source: Source;
  readonly #pool: Pool;
  readonly #recent = new RecentData();
  readonly #running = new Set<AbortController>();
  readonly #finished: Result[] = [];
  #taken = 0;
  #delivered = 0;
  #state: "ready" | "taking" | "exhausted" = "ready";
  #sourceFault: { error: unknown } | undefined;
  #ending: SubspaceError | undefined;
  #wake = () => {};

  constructor(source: Source, pool: Pool) {
    this.#source = source;
    this.#pool = pool;
  }

  async next(): Promise<Result | undefined> {
    for (;;) {
      if (this.#ending !== undefined) throw this.#ending;
      void this.#take();
      const result = this.#finished.shift();
      if (result !== undefined) {
        this.#delivered++;
        return result;
      }
      if (this.#state === "exhausted" && this.#delivered === this.#taken) break;
      await new Promise<void>((wake) => {
        this.#wake = wake;
      });
    }
    if (this.#sourceFault !== undefined) throw this.#sourceFault.error;
    return undefined;
  }

  abort(cause?: unknown): void {
    this.#ending ??= new SubspaceError("ABORTED", "fitMany was aborted.", { cause });
    for (const controller of this.#running) controller.abort();
    this.#wake();
  }

  async close(): Promise<void> {
    this.abort();
    if (this.#state === "exhausted") return;
    const closing = Promise.resolve(this.#source.return?.());
    // A generator that is waiting for its next job cannot end before it has one.
    if (this.#state === "taking") closing.catch(() => {});
    else await closing;
  }

  get #window(): number {
    return JOBS_PER_WORKER * Math.max(this.#pool.workers, 1);
  }

  async #take(): Promise<void> {
    while (this.#state === "ready" && this.#ending === undefined && this.#taken - this.#delivered < this.#window) {
      this.#state = "taking";
      try {
        const { done, value } = await this.#source.next();
        if (!done) await this.#start(value);
        this.#state = done ? "exhausted" : "ready";
      } catch (error) {
        this.#sourceFault = { error };
        this.#state = "exhausted";
      }
      this.#wake();
    }
  }

  /** When this returns, nothing of the caller's is needed any more. */
  async #start(job: FitJob): Promise<void> {
    const position = this.#taken++;
    const id = job?.id ?? position;
    const own = new AbortController();
    const finish = (outcome: { model: Estimator } | { error: SubspaceError }) => {
      this.#running.delete(own);
      this.#finished.push({ id, ...outcome });
      this.#wake();
    };
    const fail = (error: unknown) => finish({ error: asSubspaceError(error) });
    try {
      checkFields(job, ["id", "model", "X", "y", "context"], "A job");
      const model = unfitted(job.model);
      const context = { ...checkContext(job.context ?? {}) };
      const data = dataToFit(job.X, job.y, context);
      const X = await this.#recent.share(data.X, this.#window);
      const target = data.target && (await this.#recent.share(data.target, this.#window));
      if (this.#ending !== undefined) return;
      this.#running.add(own);
      const signal = context.signal ? AbortSignal.any([own.signal, context.signal]) : own.signal;
      const watch = { signal, onProgress: context.onProgress, pool: this.#pool };
      const copied = { ...data, X, target, viewWidths: data.viewWidths?.slice() };
      fitInWorker(new Pipeline([model]).steps, copied, watch).then(() => finish({ model }), fail);
    } catch (error) {
      fail(error);
    }
  }
}
