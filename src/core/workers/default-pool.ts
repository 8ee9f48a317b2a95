// The scheduler of every local pool, and the default pool. Threads start when needed, and end when idle.

import type { Watch } from "../progress.js";
import { currentSettings, holdToOneThread, type Settings } from "../runtime.js";
import {
  OPEN,
  type Pool,
  poolClosed,
  type Reply,
  type Session,
  type Task,
  type TaskData,
  type WorkerPool,
} from "../tasks.js";
import { programFor } from "./source.js";
import { coreCount, startThread, type Thread } from "./thread.js";

export const IDLE_SECONDS = 10;

export interface ThreadOptions {
  /** By default, one for each core. */
  readonly workers?: number;
  readonly idleSeconds?: number;
  /** Which tasks may use all the BLAS threads. By default a fit that runs alone does, as `fit` would. */
  readonly threaded?: "none" | "lone fits" | "all";
  /** A thread that lacks a class is replaced. The first time, these are added too, so that it happens only once. */
  readonly allClasses?: readonly object[];
}

/** It grows as more classes are asked for, so that a server's threads soon know all that it uses. */
interface Program {
  readonly classes: readonly object[];
  readonly text: string;
}

interface Job extends Watch {
  readonly task: Task;
  readonly data: TaskData;
  readonly settings: Settings;
  readonly program: Program;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
}

interface Worker {
  readonly thread: Thread;
  readonly program: Program;
  data?: TaskData;
  job?: Job;
  /** Ends its job's hold on the BLAS threads. */
  release?: () => void;
  idleTimer?: ReturnType<typeof setTimeout>;
}

export class ThreadPool implements WorkerPool {
  readonly #options: ThreadOptions;
  readonly #workers = new Set<Worker>();
  /** Terminated, but not yet exited. Each still has a core and its memory, and so keeps its place. */
  readonly #exiting = new Map<Worker, Promise<void>>();
  readonly #waiting = new Set<Job>();
  #program: Promise<Program | undefined> = Promise.resolve(undefined);
  #isClosed = false;

  constructor(options: ThreadOptions = {}) {
    this.#options = options;
  }

  get workers(): number {
    return this.#options.workers ?? coreCount();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const job of [...this.#waiting, ...[...this.#workers].map(({ job }) => job)]) job?.reject(poolClosed());
    this.#waiting.clear();
    for (const worker of this.#workers) this.#terminate(worker);
    await Promise.all(this.#exiting.values());
  }

  /** Settles once the threads that were terminated while they held this data have exited. */
  async exited(data: TaskData): Promise<void> {
    await Promise.all([...this.#exiting].map(([worker, exit]) => worker.data === data && exit));
  }

  async [OPEN](data: TaskData, classes: readonly object[]): Promise<Session> {
    const settings = currentSettings();
    const program = await this.#programWith(classes);
    return {
      run: (task, watch) => this.#run({ task, data, settings, program, ...watch }),
      close: async () => {
        for (const worker of this.#workers) {
          if (worker.data !== data) continue;
          worker.data = undefined;
          worker.thread.send({});
        }
      },
    };
  }

  #programWith(needed: readonly object[]): Promise<Program> {
    const earlier = this.#program;
    const grown = earlier.then(async (program) => {
      if (program !== undefined && needed.every((Method) => program.classes.includes(Method))) return program;
      const others = program === undefined ? [] : [...program.classes, ...(this.#options.allClasses ?? [])];
      const classes = [...new Set([...others, ...needed])];
      return { classes, text: await programFor(classes) };
    });
    this.#program = grown.catch(() => earlier);
    return grown;
  }

  async #run(order: Omit<Job, "resolve" | "reject">): Promise<Reply> {
    const { signal } = order;
    if (signal?.aborted) throw signal.reason;
    if (this.#isClosed) throw poolClosed();
    let abort = () => {};
    try {
      return await new Promise<Reply>((resolve, reject) => {
        const job = { ...order, resolve, reject };
        abort = () => this.#abort(job);
        signal?.addEventListener("abort", abort);
        this.#waiting.add(job);
        this.#dispatch();
      });
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  #abort(job: Job): void {
    this.#waiting.delete(job);
    job.reject(job.signal?.reason);
    for (const worker of this.#workers) if (worker.job === job) this.#terminate(worker);
    // It may have held up others. Later, since the same signal may be about to abort them too.
    queueMicrotask(() => this.#dispatch());
  }

  #dispatch(): void {
    for (const job of this.#waiting) {
      const idle = [...this.#workers].filter((worker) => worker.job === undefined);
      const busy = this.#workers.size - idle.length;
      const able = idle.filter(({ program }) => program.classes.length >= job.program.classes.length);
      if (able.length === 0) {
        if (idle.length > 0) this.#terminate(idle[0]);
        if (this.#workers.size + this.#exiting.size >= this.workers) return;
      }
      this.#waiting.delete(job);
      try {
        this.#assign(able.find(({ data }) => data === job.data) ?? able[0] ?? this.#spawn(job.program), job, busy);
      } catch (error) {
        job.reject(error);
      }
    }
  }

  #spawn(program: Program): Worker {
    const thread = startThread(program.text, {
      onAnswer: (answer) => {
        if ("progress" in answer) return worker.job?.onProgress?.(answer.progress);
        worker.job?.resolve(answer);
        if (this.#workers.has(worker)) this.#setIdle(worker);
        this.#dispatch();
      },
      onLoss: (error) => {
        worker.job?.reject(error);
        this.#terminate(worker);
      },
    });
    const worker: Worker = { thread, program };
    this.#workers.add(worker);
    this.#setIdle(worker);
    return worker;
  }

  #assign(worker: Worker, job: Job, othersBusy: number): void {
    const { task, data, settings, onProgress } = job;
    const { threaded = "lone fits" } = this.#options;
    const isThreaded = threaded === "lone fits" ? task.kind === "fit" && othersBusy === 0 : threaded === "all";
    const release = isThreaded ? undefined : holdToOneThread();
    try {
      worker.thread.send({
        task,
        settings,
        data: worker.data === data ? undefined : data,
        wantsProgress: !!onProgress,
      });
    } catch (error) {
      release?.();
      throw error;
    }
    clearTimeout(worker.idleTimer);
    worker.thread.keepAlive(true);
    Object.assign(worker, { job, data, release });
  }

  #setIdle(worker: Worker): void {
    worker.release?.();
    const timer = setTimeout(() => this.#terminate(worker), 1000 * (this.#options.idleSeconds ?? IDLE_SECONDS));
    timer.unref?.();
    worker.thread.keepAlive(false);
    Object.assign(worker, { job: undefined, release: undefined, idleTimer: timer });
  }

  #terminate(worker: Worker): void {
    if (!this.#workers.delete(worker)) return;
    clearTimeout(worker.idleTimer);
    worker.job = undefined;
    const exit = worker.thread.terminate().then(() => {
      // Only now, since until it exits it may still be calling the BLAS.
      worker.release?.();
      this.#exiting.delete(worker);
      this.#dispatch();
    });
    this.#exiting.set(worker, exit);
  }
}

export const defaultPool: Pool = new ThreadPool();
