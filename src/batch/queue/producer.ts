import { SubspaceError } from "../../core/errors.js";
import type { Watch } from "../../core/progress.js";
import {
  OPEN,
  poolClosed,
  type Reply,
  type Session,
  type Task,
  type TaskData,
  type WorkerPool,
} from "../../core/tasks.js";
import { Gate, unlessAborted } from "../gate.js";
import { type Connection, connect } from "./connection.js";
import { Dispatcher } from "./dispatcher.js";
import { type QueueOptions, type QueueSettings, settingsOf } from "./options.js";
import { pack } from "./payload.js";
import { Store } from "./store.js";
import { packMatrix, type Upload, Uploads } from "./uploads.js";
import { type Workers, workersOf } from "./workers.js";

const ATTEMPTS = 3;
/** Enough that a worker which joins finds work at once. */
const SPARE_JOBS = 16;
/** After a restart of Redis, workers take a few heartbeats to announce themselves again. */
const HEARTBEATS_TO_WAIT = 3;

class QueuePool implements WorkerPool {
  readonly #connection: Connection;
  readonly #settings: QueueSettings;
  readonly #store: Store;
  readonly #dispatcher: Dispatcher;
  readonly #uploads: Uploads;
  readonly #gate = new Gate(() => 2 * this.workers + SPARE_JOBS);
  readonly #running = new Set<Promise<unknown>>();
  readonly #timer: NodeJS.Timeout;
  #workers: Workers;
  /** While there is one, every task fails with it. */
  #fault: SubspaceError | undefined;
  #closing: Promise<void> | undefined;
  // Heartbeats are counted, and not time, so that a pause of this process is not blamed on others.
  #missedHeartbeats = 0;
  #heartbeatsWithoutWorkers = 0;

  constructor(connection: Connection, settings: QueueSettings, store: Store, workers: Workers) {
    this.#connection = connection;
    this.#settings = settings;
    this.#store = store;
    this.#workers = workers;
    this.#dispatcher = new Dispatcher(connection, store, settings);
    this.#uploads = new Uploads(store, { holder: this.#dispatcher.id, milliseconds: settings.lease });
    this.#timer = setInterval(() => this.#onHeartbeat(), settings.heartbeat);
  }

  get workers(): number {
    return this.#workers.slots;
  }

  async [OPEN]({ X, ...rest }: TaskData): Promise<Session> {
    const uploads = (await Promise.all([packMatrix(X), pack(rest)])).map((payload) => this.#uploads.add(payload));
    return {
      run: async (task, watch) => {
        if (this.#closing) throw poolClosed();
        if (this.#fault) throw this.#fault;
        return this.#gate.pass((signal) => {
          const running = this.#run(task, uploads, signal, watch).finally(() => this.#running.delete(running));
          this.#running.add(running);
          return unlessAborted(running, signal);
        }, watch);
      },
      close: async () => {
        const released = Promise.allSettled(uploads.map((upload) => upload.release()));
        if (!this.#closing && !this.#fault) await this.#connection.drain(released);
      },
    };
  }

  close(): Promise<void> {
    this.#closing ??= this.#close();
    return this.#closing;
  }

  async #close(): Promise<void> {
    clearInterval(this.#timer);
    this.#gate.abortAll(poolClosed());
    await this.#connection.drain(Promise.allSettled([...this.#running, this.#uploads.releaseAll()]));
    await this.#connection.drain(this.#dispatcher.close());
    this.#connection.close();
  }

  async #run(task: Task, [X, rest]: Upload[], signal: AbortSignal, { onProgress }: Watch): Promise<Reply> {
    try {
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        await Promise.all([X.send(attempt > 0), rest.send(attempt > 0)]);
        signal.throwIfAborted();
        const reply = await this.#dispatcher.dispatch({ task, X: X.id, rest: rest.id }, signal, onProgress);
        if (reply !== undefined) return reply;
      }
    } catch (error) {
      throw this.#connection.explain(error);
    }
    throw new SubspaceError(
      "QUEUE_UNAVAILABLE",
      `${this.#connection.server} lost a job ${ATTEMPTS} times. See that it evicts no keys, and read the workers' notes.`,
    );
  }

  #onHeartbeat(): void {
    const { lease, heartbeat } = this.#settings;
    if (this.#missedHeartbeats++ === 0) void this.#checkIn();
    else if (this.#missedHeartbeats * heartbeat > lease) {
      const message = `${this.#connection.server} has not answered for ${lease / 1000} seconds.`;
      this.#fail(new SubspaceError("QUEUE_UNAVAILABLE", message));
    }
  }

  async #checkIn(): Promise<void> {
    try {
      const requests = [this.#store.announcements(), this.#uploads.renew(), this.#dispatcher.sweep()] as const;
      this.#workers = workersOf((await Promise.all(requests))[0]);
      this.#checkWorkers(this.#workers);
    } catch (error) {
      this.#fail(this.#connection.explain(error));
    }
    this.#missedHeartbeats = 0;
  }

  #checkWorkers({ slots, mismatch }: Workers): void {
    this.#fault = undefined;
    if (slots > 0) this.#heartbeatsWithoutWorkers = 0;
    else if (mismatch || this.#dispatcher.isWaiting) this.#heartbeatsWithoutWorkers++;
    if (mismatch && this.#heartbeatsWithoutWorkers >= HEARTBEATS_TO_WAIT) this.#fail(mismatch);
    else if (!mismatch && this.#dispatcher.isWaiting && this.#heartbeatsWithoutWorkers === HEARTBEATS_TO_WAIT) {
      this.#settings.note("No worker is listening to the queue. The jobs wait until one starts: `subspace worker`.");
    }
  }

  #fail(fault: SubspaceError): void {
    this.#fault = fault;
    this.#gate.abortAll(fault);
  }
}

/**
 * A pool whose workers are other processes, on any machine, that listen to the same Redis. Close it when done, or its
 * connections keep the process alive.
 *
 * @example const pool = await connectQueue("redis://localhost:6379");
 */
export async function connectQueue(url: string | URL, options: QueueOptions = {}): Promise<WorkerPool> {
  const settings = settingsOf("connectQueue", options);
  const connection = await connect(url, settings);
  try {
    const store = new Store(connection.redis, settings.prefix);
    const workers = workersOf(await store.announcements());
    if (workers.mismatch) throw workers.mismatch;
    return new QueuePool(connection, settings, store, workers);
  } catch (error) {
    connection.close();
    throw connection.explain(error);
  }
}
