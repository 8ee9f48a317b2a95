import type { Job, Worker } from "bullmq";
import { SubspaceError } from "../../core/errors.js";
import { number, resolveOptions } from "../../core/options.js";
import type { WorkerPool } from "../../core/tasks.js";
import { VERSION } from "../../version.js";
import { unlessAborted } from "../gate.js";
import { poolFor } from "../pool.js";
import { connect, ignore } from "./connection.js";
import { Downloads } from "./downloads.js";
import { Errand, type Workshop } from "./errand.js";
import { senderOf } from "./messages.js";
import { type QueueSettings, settingsOf, type WorkerOptions } from "./options.js";
import { announcementOf } from "./roster.js";
import { type Lease, Store } from "./store.js";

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
const PARCELS_PER_JOB = 2;

class Listener implements QueueWorker {
  readonly workers: number;
  readonly #shop: Workshop;
  readonly #settings: QueueSettings;
  readonly #presence: Lease;
  readonly #ownPool: WorkerPool | undefined;
  readonly #worker: Worker;
  readonly #timer: NodeJS.Timeout;
  readonly #errands = new Set<Errand>();
  readonly #outOfTime = new AbortController();
  #closing: Promise<void> | undefined;
  #lastNote = "";

  constructor(shop: Workshop, settings: QueueSettings, presence: Lease, ownPool: WorkerPool | undefined) {
    const { bullmq, redis } = shop.connection;
    this.workers = shop.pool.workers;
    this.#shop = shop;
    this.#settings = settings;
    this.#presence = presence;
    this.#ownPool = ownPool;
    this.#worker = new bullmq.Worker(VERSION, (job, token) => this.#process(job, token), {
      connection: redis,
      prefix: settings.prefix,
      concurrency: this.workers,
      lockDuration: settings.lease,
      stalledInterval: Math.ceil(settings.lease / 4),
      // The errand gives up on such a job itself, and tells the producer why.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: settings.pulse,
    });
    this.#worker.on("error", (error) => this.#complain(error)).on("failed", (_, error) => this.#complain(error));
    this.#timer = setInterval(() => {
      if (redis.status === "ready") shop.store.announce(presence).catch((error) => this.#complain(error));
    }, settings.pulse);
  }

  async close(options = {}): Promise<void> {
    const { graceSeconds } = resolveOptions("close", GRACE, options);
    const timer = setTimeout(() => this.#outOfTime.abort(), 1000 * graceSeconds);
    this.#closing ??= this.#close();
    await this.#closing.finally(() => clearTimeout(timer));
  }

  async #close(): Promise<void> {
    const { connection, store } = this.#shop;
    clearInterval(this.#timer);
    const idle = Promise.allSettled([store.withdraw(this.#presence.holder), this.#worker.close()]);
    if (this.#errands.size > 0) await unlessAborted(idle, this.#outOfTime.signal).catch(ignore);
    for (const errand of this.#errands) errand.abort();
    await connection.linger(idle);
    // If Redis is away, this fails the commands that BullMQ is still waiting for.
    connection.close();
    await this.#ownPool?.close();
  }

  async #process(job: Job, token: string | undefined): Promise<void> {
    const sender = senderOf(job.data);
    if (sender === undefined || job.id === undefined)
      return this.#settings.note("A job that named no producer was dropped.");
    const errand = new Errand(this.#shop, { ...sender, job: job.id });
    this.#errands.add(errand);
    try {
      const isAnswered = !this.#closing && (await errand.run(job.data, job.stalledCounter));
      if (isAnswered || !this.#closing) return;
      await job.moveToWait(token);
      throw new this.#shop.connection.bullmq.WaitingError();
    } finally {
      this.#errands.delete(errand);
    }
  }

  /** The connection tells of an outage itself, and once is enough for anything else. */
  #complain(error: unknown): void {
    const { redis, explain } = this.#shop.connection;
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
    const downloads = new Downloads(store, PARCELS_PER_JOB * (pool.workers + 1));
    return new Listener({ connection, store, downloads, pool }, settings, presence, ownPool);
  } catch (error) {
    connection.close();
    throw connection.explain(error);
  }
}
