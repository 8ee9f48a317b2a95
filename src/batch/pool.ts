import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import type { Piscina } from "piscina";
import type { Progress } from "../core/contract.js";
import { SubspaceError } from "../core/errors.js";
import { integer, nullable, number, resolveOptions } from "../core/options.js";
import { currentSettings, holdToOneThread } from "../core/runtime.js";
import {
  OPEN,
  type Pool,
  poolClosed,
  type Reply,
  type Session,
  type TaskData,
  type Watch,
  type WorkerPool,
} from "../core/tasks.js";
import { IDLE_SECONDS, ThreadPool } from "../core/workers/default-pool.js";
import { checkPool } from "../core/workers/delegate.js";
import { coreCount, lostThread } from "../core/workers/thread.js";
import { Gate } from "./gate.js";
import type { PoolOrder } from "./pool-worker.js";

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
const LONGEST_TIMER = 2 ** 31 - 1;

const startFaults = new WeakMap<Piscina, unknown>();

function progressChannel(onProgress: (progress: Progress) => void) {
  const { port1: listener, port2: port } = new MessageChannel();
  listener.on("message", onProgress);
  return {
    port,
    /** The reply comes by another channel, and may overtake the last reports. */
    flush() {
      for (let late = receiveMessageOnPort(listener); late; late = receiveMessageOnPort(listener))
        onProgress(late.message);
    },
    close: () => listener.close(),
  };
}

class PiscinaPool implements WorkerPool {
  readonly workers: number;
  readonly #start: () => Piscina;
  // Tasks wait here, since piscina leaves its own queue unserved when an abort or a crash takes its last thread.
  readonly #gate = new Gate(() => this.workers);
  #threads: Piscina | undefined;
  #isClosed = false;

  constructor(workers: number, start: () => Piscina) {
    this.workers = workers;
    this.#start = start;
  }

  async [OPEN](data: TaskData): Promise<Session> {
    const settings = currentSettings();
    return {
      run: async (task, watch) => {
        if (this.#isClosed) throw poolClosed();
        return this.#gate.pass((signal) => this.#run({ task, data, settings }, { ...watch, signal }), watch);
      },
      close: async () => {},
    };
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#gate.abortAll(poolClosed());
    await this.#threads?.destroy();
  }

  async #run(order: PoolOrder, { signal, onProgress }: Watch): Promise<Reply> {
    this.#threads ??= this.#startThreads();
    const threads = this.#threads;
    const channel = onProgress && progressChannel(onProgress);
    const release = holdToOneThread();
    try {
      // Piscina takes Node's transfer list, but its types name that of the browser.
      const transferList = (channel ? [channel.port] : []) as never;
      const reply: Reply = await threads.run({ ...order, progress: channel?.port }, { signal, transferList });
      channel?.flush();
      return reply;
    } catch (cause) {
      throw lostThread(startFaults.get(threads) ?? cause);
    } finally {
      release();
      channel?.close();
    }
  }

  #startThreads(): Piscina {
    const threads = this.#start();
    // A thread that cannot start has no task to fail, so those that wait for it are failed here.
    return threads.on("error", (fault) => {
      if (this.#threads !== threads) return;
      this.#threads = undefined;
      startFaults.set(threads, fault);
      void threads.close({ force: true });
    });
  }
}

/** Piscina starts its threads from files, which a bundled application has left behind. No bundler follows this. */
function findPiscina(): { filename: string; load(): typeof Piscina } | undefined {
  try {
    const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
    const [filename, piscina] = ["./pool-worker.js", "piscina"].map((name) => require.resolve(name));
    return { filename, load: () => require(piscina) };
  } catch {
    return undefined;
  }
}

/**
 * Threads for `fitMany`, and for the `pool` option of the asynchronous functions. They start when there is work, and
 * keep the process alive only while there is. Each uses one BLAS thread, so no result depends on their number.
 *
 * @example await model.fitAsync(X, y, { pool: createPool({ workers: 4 }) })
 */
export function createPool(options: PoolOptions = {}): WorkerPool {
  const { workers: wanted, idleSeconds } = resolveOptions("createPool", OPTIONS, options);
  const workers = wanted ?? coreCount();
  const piscina = findPiscina();
  if (piscina === undefined) return new ThreadPool({ workers, idleSeconds, threaded: "none" });
  const settings = {
    filename: piscina.filename,
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: Math.ceil(1000 * idleSeconds),
    closeTimeout: LONGEST_TIMER,
    // A thread whose event loop never turned would never free its progress channels.
    atomics: "disabled" as const,
    recordTiming: false,
    execArgv: [],
  };
  return new PiscinaPool(workers, () => new (piscina.load())(settings));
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
