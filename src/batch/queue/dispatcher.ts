// A producer's jobs that are out: sending one, hearing its answer, and noticing that it has vanished.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Progress } from "../../core/progress.js";
import type { Reply } from "../../core/tasks.js";
import { VERSION } from "../../version.js";
import { unlessAborted } from "../gate.js";
import { type Connection, ignore } from "./connection.js";
import { type Answer, checkResult, type Order, readWorkerMessage } from "./messages.js";
import type { QueueSettings } from "./options.js";
import type { Store } from "./store.js";

interface PendingJob {
  settle: (answer: Answer) => void;
  readonly onProgress?: (progress: Progress) => void;
  isQueued: boolean;
  wasMissing: boolean;
}

const WAIT_SECONDS = 5;

export class Dispatcher {
  readonly id = randomUUID();
  readonly #store: Store;
  readonly #settings: QueueSettings;
  readonly #queue: Queue<Order>;
  readonly #listener: Redis;
  readonly #pendingJobs = new Map<string, PendingJob>();
  #isClosed = false;

  constructor({ bullmq, redis }: Connection, store: Store, settings: QueueSettings) {
    this.#store = store;
    this.#settings = settings;
    this.#queue = new bullmq.Queue<Order>(VERSION, {
      connection: redis,
      prefix: settings.prefix,
      streams: { events: { maxLen: 100 } },
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    }).on("error", ignore);
    this.#listener = redis.duplicate().on("error", ignore);
    void this.#listen();
  }

  get isWaiting(): boolean {
    return this.#pendingJobs.size > 0;
  }

  /** Undefined if Redis has lost the job, its data or its result. */
  async dispatch(
    work: Pick<Order, "task" | "X" | "rest">,
    signal: AbortSignal,
    onProgress: PendingJob["onProgress"],
  ): Promise<Reply | undefined> {
    const { lease } = this.#settings;
    const address = { producer: this.id, job: randomUUID(), lease };
    const order = { ...work, producer: this.id, lease, wantsProgress: onProgress !== undefined };
    const pending: PendingJob = { settle: ignore, onProgress, isQueued: false, wasMissing: false };
    const answered = new Promise<Answer>((settle) => {
      pending.settle = settle;
    });
    this.#pendingJobs.set(address.job, pending);
    try {
      await Promise.all([this.#store.want(address), this.#queue.add(work.task.kind, order, { jobId: address.job })]);
      pending.isQueued = true;
      const { failure, result } = await unlessAborted(answered, signal);
      if (failure !== undefined) return { failure };
      const value = result && (await this.#fetch(result));
      if (value !== undefined) return { result: checkResult(work.task, value) };
      await this.#store.cancel(address);
      return undefined;
    } catch (error) {
      answered.then(({ result }) => result && this.#store.release(result, result.holder)).catch(ignore);
      // A job that is running cannot be removed. Its worker notices that it is no longer wanted.
      await Promise.allSettled([this.#store.cancel(address), this.#queue.remove(address.job)]);
      throw error;
    } finally {
      this.#pendingJobs.delete(address.job);
    }
  }

  /** A job that is gone at two calls in a row is lost. At the first, its answer may still be on the way. */
  async sweep(): Promise<void> {
    const queued = [...this.#pendingJobs].filter(([, { isQueued }]) => isQueued);
    const checks = queued.map(async ([job, pending]) => {
      const isMissing = (await this.#queue.getJobState(job)) === "unknown";
      if (isMissing && pending.wasMissing) pending.settle({});
      pending.wasMissing = isMissing;
    });
    await Promise.all([...checks, this.#store.renewWanted(this.id, this.#settings.lease)]);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#listener.disconnect();
    await Promise.all([this.#store.forget(this.id), this.#queue.close()]);
  }

  async #fetch(result: NonNullable<Answer["result"]>): Promise<unknown> {
    const { lease, heartbeat } = this.#settings;
    const renewal = setInterval(
      () => this.#store.hold(result, { ...result, milliseconds: lease }).catch(ignore),
      heartbeat,
    );
    renewal.unref();
    try {
      return await this.#store.read(result, (bytes) => new ArrayBuffer(bytes));
    } finally {
      clearInterval(renewal);
      await this.#store.release(result, result.holder);
    }
  }

  async #listen(): Promise<void> {
    while (!this.#isClosed) {
      try {
        const popped = await this.#listener.blpop(this.#store.replyKey(this.id), WAIT_SECONDS);
        const message = popped === null ? undefined : readWorkerMessage(popped[1]);
        const pending = message && this.#pendingJobs.get(message.job);
        if (message?.progress) pending?.onProgress?.(message.progress);
        else if (message && pending) pending.settle(message);
        else if (message?.result) await this.#store.release(message.result, message.result.holder);
      } catch {
        await sleep(this.#settings.heartbeat, undefined, { ref: false });
      }
    }
  }
}
