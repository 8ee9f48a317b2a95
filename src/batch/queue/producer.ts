import { SubspaceError } from "../../core/errors.js";
import {
  OPEN,
  poolClosed,
  type Reply,
  type Session,
  type Task,
  type TaskData,
  type Watch,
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
/** After a restart of Redis, workers take a few pulses to announce themselves again. */
const PULSES_TO_JUDGE = 3;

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
  // Pulses are counted, and not time, so that a pause of this process is not blamed on others.
  #silentPulses = 0;
  #lonelyPulses = 0;

  constructor(connection: Connection, settings: QueueSettings, store: Store, workers: Workers) {
    this.#connection = connection;
    this.#settings = settings;
    this.#store = store;
    this.#workers = workers;
    this.#dispatcher = new Dispatcher(connection, store, settings);
    this.#uploads = new Uploads(store, { holder: this.#dispatcher.id, milliseconds: settings.lease });
    this.#timer = setInterval(() => this.#pulse(), settings.pulse);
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
        if (!this.#closing && !this.#fault) await this.#connection.linger(released);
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
    await this.#connection.linger(Promise.allSettled([...this.#running, this.#uploads.releaseAll()]));
    await this.#connection.linger(this.#dispatcher.close());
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

  #pulse(): void {
    const { lease, pulse } = this.#settings;
    if (this.#silentPulses++ === 0) void this.#checkIn();
    else if (this.#silentPulses * pulse > lease) {
      const message = `${this.#connection.server} has not answered for ${lease / 1000} seconds.`;
      this.#fail(new SubspaceError("QUEUE_UNAVAILABLE", message));
    }
  }

  async #checkIn(): Promise<void> {
    try {
      const chores = [this.#store.announcements(), this.#uploads.renew(), this.#dispatcher.sweep()] as const;
      this.#workers = workersOf((await Promise.all(chores))[0]);
      this.#judge(this.#workers);
    } catch (error) {
      this.#fail(this.#connection.explain(error));
    }
    this.#silentPulses = 0;
  }

  #judge({ slots, mismatch }: Workers): void {
    this.#fault = undefined;
    if (slots > 0) this.#lonelyPulses = 0;
    else if (mismatch || this.#dispatcher.isWaiting) this.#lonelyPulses++;
    if (mismatch && this.#lonelyPulses >= PULSES_TO_JUDGE) this.#fail(mismatch);
    else if (!mismatch && this.#dispatcher.isWaiting && this.#lonelyPulses === PULSES_TO_JUDGE) {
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
