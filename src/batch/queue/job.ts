// One job on a worker, from its order to its answer. This thread only talks to Redis: the pool does the fitting.
import { randomUUID } from "node:crypto";
import { SubspaceError } from "../../core/errors.js";
import type { Progress } from "../../core/progress.js";
import { failureOf, OPEN, type Pool, type TaskData } from "../../core/tasks.js";
import { ThreadPool } from "../../core/workers/default-pool.js";
import { findMethod } from "../../methods/registry.js";
import { unlessAborted } from "../gate.js";
import { type Connection, ignore } from "./connection.js";
import type { Downloads } from "./downloads.js";
import { type Answer, checkData, checkOrder } from "./messages.js";
import { pack } from "./payload.js";
import type { ReturnAddress, Store } from "./store.js";

/** How often progress is sent, and the producer is asked whether it still wants the job. */
const REPORT_MILLISECONDS = 200;
/** A job that keeps killing its worker must not go on to kill them all. */
const MOST_DEATHS = 3;

export interface JobContext {
  readonly connection: Connection;
  readonly store: Store;
  readonly downloads: Downloads;
  readonly pool: Pool;
}

export class RunningJob {
  readonly #context: JobContext;
  readonly #address: ReturnAddress;
  readonly #stop = new AbortController();
  /** Aborts only when the worker stops, while `#stop` also does when the producer gives up. */
  readonly #shutdown = new AbortController();
  #data: TaskData | undefined;
  #unsent: Progress | undefined;
  #isReporting = false;

  constructor(context: JobContext, address: ReturnAddress) {
    this.#context = context;
    this.#address = address;
  }

  abort(): void {
    this.#stop.abort();
    this.#shutdown.abort();
  }

  /** Whether it was answered. `deaths` counts the workers that were lost with it before. */
  async run(order: unknown, deaths: number): Promise<boolean> {
    const { connection, store, pool } = this.#context;
    const { signal } = this.#stop;
    const reports = setInterval(() => this.#isReporting || this.#report().catch(ignore), REPORT_MILLISECONDS);
    const answer = await unlessAborted(this.#work(order, deaths), signal).catch((error): Answer | undefined =>
      signal.aborted ? undefined : { failure: failureOf(connection.explain(error)) },
    );
    clearInterval(reports);
    if (answer === undefined) {
      // Until its thread has exited there is no room for the next job, which is better left to other workers.
      if (pool instanceof ThreadPool && this.#data !== undefined)
        await unlessAborted(pool.exited(this.#data), this.#shutdown.signal).catch(ignore);
      return false;
    }
    const isHeard = await store.post(this.#address, "answer", answer);
    if (!isHeard && answer.result) await store.release(answer.result, answer.result.holder);
    return true;
  }

  async #report(): Promise<void> {
    const progress = this.#unsent;
    [this.#unsent, this.#isReporting] = [undefined, true];
    try {
      if (!(await this.#context.store.post(this.#address, "progress", progress && { progress }))) this.#stop.abort();
    } finally {
      this.#isReporting = false;
    }
  }

  async #work(order: unknown, deaths: number): Promise<Answer> {
    const { store, downloads, pool } = this.#context;
    const { signal } = this.#stop;
    await this.#report();
    signal.throwIfAborted();
    if (deaths >= MOST_DEATHS) {
      throw new SubspaceError(
        "INTERNAL",
        `${deaths} workers died during this job. It may need more memory than they have.`,
      );
    }
    const { task, wantsProgress, ...payloads } = checkOrder(order);
    const [X, rest] = await Promise.all([downloads.get(payloads.X), downloads.get(payloads.rest)]);
    if (X === undefined || rest === undefined) return {};

    const steps = task.kind === "fit" ? task.steps : task.models.flat();
    const classes = steps.map(({ method }) => findMethod(method));
    this.#data = checkData(task, X, rest);
    const session = await pool[OPEN](this.#data, classes);
    const onProgress = (progress: Progress) => {
      this.#unsent = progress;
    };
    const watch = { signal, onProgress: wantsProgress ? onProgress : undefined };
    const reply = await session.run(task, watch).finally(() => session.close());
    if ("failure" in reply) return reply;
    if (this.#unsent !== undefined) await this.#report();

    const [payload, holder] = [await pack(reply.result), randomUUID()];
    await store.write(payload, { holder, milliseconds: this.#address.lease }, signal);
    return { result: { ...payload.id, holder } };
  }
}
