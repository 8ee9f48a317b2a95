import type { Job, Worker } from "bullmq";
import { SubspaceError } from "../../core/errors.js";
import { number, resolveOptions } from "../../core/options.js";
import type { WorkerPool } from "../../core/tasks.js";
import { VERSION } from "../../version.js";
import { unlessAborted } from "../gate.js";
import { poolFor } from "../pool.js";
import { connect, ignore } from "./connection.js";
import { Downloads } from "./downloads.js";
import { type JobContext, RunningJob } from "./job.js";
import { senderOf } from "./messages.js";
import { type QueueSettings, settingsOf, type WorkerOptions } from "./options.js";
import { type Lease, Store } from "./store.js";
import { announcementOf } from "./workers.js";

export interface QueueWorker {
  /** How many jobs it does at once. */
  readonly workers: number;
  /**
   * Takes no more jobs, and gives those that it has `graceSeconds` to finish, 5 by default. The rest go back to the
   * queue. A second call can shorten the wait.
   */
  close(options?: { graceSeconds?: number }): Promise<void>;
}

const GRACE = { graceSeconds: number({ default: 5, min: 0, max: 1e6, doc: "The time to finish." }) };
/** A matrix and its labels. */
const PAYLOADS_PER_JOB = 2;

class Listener implements QueueWorker {
  readonly workers: number;
  readonly #context: JobContext;
  readonly #settings: QueueSettings;
  readonly #presence: Lease;
  readonly #ownPool: WorkerPool | undefined;
  readonly #worker: Worker;
  readonly #timer: NodeJS.Timeout;
  readonly #jobs = new Set<RunningJob>();
  readonly #outOfTime = new AbortController();
  #closing: Promise<void> | undefined;
  #lastNote = "";

  constructor(context: JobContext, settings: QueueSettings, presence: Lease, ownPool: WorkerPool | undefined) {
    const { bullmq, redis } = context.connection;
    this.workers = context.pool.workers;
    this.#context = context;
    this.#settings = settings;
    this.#presence = presence;
    this.#ownPool = ownPool;
    this.#worker = new bullmq.Worker(VERSION, (job, token) => this.#process(job, token), {
      connection: redis,
      prefix: settings.prefix,
      concurrency: this.workers,
      lockDuration: settings.lease,
      stalledInterval: Math.ceil(settings.lease / 4),
      // Such a job gives up by itself, and tells the producer why.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: settings.heartbeat,
    });
    this.#worker.on("error", (error) => this.#complain(error)).on("failed", (_, error) => this.#complain(error));
    this.#timer = setInterval(() => {
      if (redis.status === "ready") context.store.announce(presence).catch((error) => this.#complain(error));
    }, settings.heartbeat);
  }

  async close(options = {}): Promise<void> {
    const { graceSeconds } = resolveOptions("close", GRACE, options);
    const timer = setTimeout(() => this.#outOfTime.abort(), 1000 * graceSeconds);
    this.#closing ??= this.#close();
    await this.#closing.finally(() => clearTimeout(timer));
  }

  async #close(): Promise<void> {
    const { connection, store } = this.#context;
    clearInterval(this.#timer);
    const idle = Promise.allSettled([store.withdraw(this.#presence.holder), this.#worker.close()]);
    if (this.#jobs.size > 0) await unlessAborted(idle, this.#outOfTime.signal).catch(ignore);
    for (const running of this.#jobs) running.abort();
    await connection.drain(idle);
    // If Redis is away, this fails the commands that BullMQ is still waiting for.
    connection.close();
    // The grace period is over, however long the threads take to exit.
    void this.#ownPool?.close();
  }

  async #process(job: Job, token: string | undefined): Promise<void> {
    const sender = senderOf(job.data);
    if (sender === undefined || job.id === undefined)
      return this.#settings.note("A job that named no producer was dropped.");
    const running = new RunningJob(this.#context, { ...sender, job: job.id });
    this.#jobs.add(running);
    try {
      const isAnswered = !this.#closing && (await running.run(job.data, job.stalledCounter));
      if (isAnswered || !this.#closing) return;
      await job.moveToWait(token);
      throw new this.#context.connection.bullmq.WaitingError();
    } finally {
      this.#jobs.delete(running);
    }
  }

  /** The connection tells of an outage itself, and once is enough for anything else. */
  #complain(error: unknown): void {
    const { redis, explain } = this.#context.connection;
    const { message } = explain(error);
    const isOutage = redis.status !== "ready" || "syscall" in Object(error);
    if (isOutage || this.#closing || message === this.#lastNote) return;
    this.#lastNote = message;
    this.#settings.note(message);
  }
}

/**
 * Does the jobs of a queue until it is closed. It needs nothing but Redis: a job brings its data, and names no file.
 *
 * @example const worker = await startWorker("redis://localhost:6379", { workers: 4 });
 */
export async function startWorker(url: string | URL, options: WorkerOptions = {}): Promise<QueueWorker> {
  const settings = settingsOf("startWorker", options, ["workers", "pool"]);
  const { pool, ownPool } = poolFor("startWorker", options);
  if (pool.workers < 1) throw new SubspaceError("INVALID_OPTION", "The pool of startWorker has no workers.");
  const connection = await connect(url, settings);
  try {
    const store = new Store(connection.redis, settings.prefix);
    const presence = { holder: announcementOf(pool.workers), milliseconds: settings.lease };
    await store.announce(presence);
    const downloads = new Downloads(store, PAYLOADS_PER_JOB * (pool.workers + 1));
    return new Listener({ connection, store, downloads, pool }, settings, presence, ownPool);
  } catch (error) {
    connection.close();
    throw connection.explain(error);
  }
}
