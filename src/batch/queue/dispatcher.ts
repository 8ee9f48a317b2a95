// A producer's jobs that are out: sending one, hearing its answer, and noticing that it has vanished.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Progress } from "../../core/contract.js";
import type { Reply } from "../../core/tasks.js";
import { VERSION } from "../../version.js";
import { unlessAborted } from "../gate.js";
import { type Connection, ignore } from "./connection.js";
import { type Answer, checkResult, type Order, readLetter } from "./messages.js";
import type { QueueSettings } from "./options.js";
import type { Store } from "./store.js";

interface Ticket {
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
  readonly #tickets = new Map<string, Ticket>();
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
    return this.#tickets.size > 0;
  }

  /** Undefined if Redis has lost the job, its data or its result. */
  async dispatch(
    work: Pick<Order, "task" | "X" | "rest">,
    signal: AbortSignal,
    onProgress: Ticket["onProgress"],
  ): Promise<Reply | undefined> {
    const { lease } = this.#settings;
    const address = { producer: this.id, job: randomUUID(), lease };
    const order = { ...work, producer: this.id, lease, wantsProgress: onProgress !== undefined };
    const ticket: Ticket = { settle: ignore, onProgress, isQueued: false, wasMissing: false };
    const answered = new Promise<Answer>((settle) => {
      ticket.settle = settle;
    });
    this.#tickets.set(address.job, ticket);
    try {
      await Promise.all([this.#store.want(address), this.#queue.add(work.task.kind, order, { jobId: address.job })]);
      ticket.isQueued = true;
      const { failure, result } = await unlessAborted(answered, signal);
      if (failure !== undefined) return { failure };
      const value = result && (await this.#fetch(result));
      if (value !== undefined) return { result: checkResult(work.task, value) };
      await this.#store.renounce(address);
      return undefined;
    } catch (error) {
      answered.then(({ result }) => result && this.#store.release(result, result.holder)).catch(ignore);
      // A job that is running cannot be removed. Its worker notices that it is no longer wanted.
      await Promise.allSettled([this.#store.renounce(address), this.#queue.remove(address.job)]);
      throw error;
    } finally {
      this.#tickets.delete(address.job);
    }
  }

  /** A job that is gone at two calls in a row is lost. At the first, its answer may still be on the way. */
  async sweep(): Promise<void> {
    const queued = [...this.#tickets].filter(([, { isQueued }]) => isQueued);
    const checks = queued.map(async ([job, ticket]) => {
      const isMissing = (await this.#queue.getJobState(job)) === "unknown";
      if (isMissing && ticket.wasMissing) ticket.settle({});
      ticket.wasMissing = isMissing;
    });
    await Promise.all([...checks, this.#store.renewWishes(this.id, this.#settings.lease)]);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#listener.disconnect();
    await Promise.all([this.#store.forget(this.id), this.#queue.close()]);
  }

  async #fetch(result: NonNullable<Answer["result"]>): Promise<unknown> {
    const { lease, pulse } = this.#settings;
    const renewal = setInterval(
      () => this.#store.hold(result, { ...result, milliseconds: lease }).catch(ignore),
      pulse,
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
        const popped = await this.#listener.blpop(this.#store.inboxOf(this.id), WAIT_SECONDS);
        const letter = popped === null ? undefined : readLetter(popped[1]);
        const ticket = letter && this.#tickets.get(letter.job);
        if (letter?.progress) ticket?.onProgress?.(letter.progress);
        else if (letter && ticket) ticket.settle(letter);
        else if (letter?.result) await this.#store.release(letter.result, letter.result.holder);
      } catch {
        await sleep(this.#settings.pulse, undefined, { ref: false });
      }
    }
  }
}
