// The threads that asynchronous calls use unless they are given a pool. They start when needed, and end when idle.
import { currentSettings, holdToOneThread, type Settings } from "../runtime.js";
import {
  OPEN,
  type Pool,
  poolClosed,
  type Reply,
  type Session,
  type Task,
  type TaskData,
  type Watch,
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

interface Hand {
  readonly thread: Thread;
  readonly program: Program;
  data?: TaskData;
  job?: Job;
  /** Ends the hold on the BLAS threads while it works, or the countdown while it is idle. */
  cancel?: () => void;
}

export class ThreadPool implements WorkerPool {
  readonly #options: ThreadOptions;
  readonly #hands = new Set<Hand>();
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
    for (const job of [...this.#waiting, ...[...this.#hands].map(({ job }) => job)]) job?.reject(poolClosed());
    this.#waiting.clear();
    for (const hand of this.#hands) this.#dismiss(hand);
  }

  async [OPEN](data: TaskData, classes: readonly object[]): Promise<Session> {
    const settings = currentSettings();
    const program = await this.#programWith(classes);
    return {
      run: (task, watch) => this.#run({ task, data, settings, program, ...watch }),
      close: async () => {
        for (const hand of this.#hands) {
          if (hand.data !== data) continue;
          hand.data = undefined;
          hand.thread.send({});
        }
      },
    };
  }

  #programWith(needed: readonly object[]): Promise<Program> {
    const earlier = this.#program;
    const grown = earlier.then(async (program) => {
      const classes = [...new Set([...(program?.classes ?? []), ...needed])];
      return classes.length === program?.classes.length ? program : { classes, text: await programFor(classes) };
    });
    this.#program = grown.catch(() => earlier);
    return grown;
  }

  async #run(order: Omit<Job, "resolve" | "reject">): Promise<Reply> {
    const { signal } = order;
    signal?.throwIfAborted();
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
    for (const hand of this.#hands) if (hand.job === job) this.#dismiss(hand);
    // Later, since the same signal may be about to abort those that wait.
    queueMicrotask(() => this.#dispatch());
  }

  #dispatch(): void {
    for (const job of this.#waiting) {
      const idle = [...this.#hands].filter((hand) => hand.job === undefined);
      const busy = this.#hands.size - idle.length;
      if (busy >= this.workers) return;
      this.#waiting.delete(job);
      const able = idle.filter(({ program }) => program.classes.length >= job.program.classes.length);
      if (able.length === 0 && idle.length > 0) this.#dismiss(idle[0]);
      try {
        this.#assign(able.find(({ data }) => data === job.data) ?? able[0] ?? this.#hire(job.program), job, busy);
      } catch (error) {
        job.reject(error);
      }
    }
  }

  #hire(program: Program): Hand {
    const thread = startThread(program.text, {
      onAnswer: (answer) => {
        if ("progress" in answer) return hand.job?.onProgress?.(answer.progress);
        hand.job?.resolve(answer);
        if (this.#hands.has(hand)) this.#rest(hand);
        this.#dispatch();
      },
      onLoss: (error) => {
        hand.job?.reject(error);
        this.#dismiss(hand);
        this.#dispatch();
      },
    });
    const hand: Hand = { thread, program };
    this.#hands.add(hand);
    this.#rest(hand);
    return hand;
  }

  #assign(hand: Hand, job: Job, othersBusy: number): void {
    const { task, data, settings, onProgress } = job;
    const { threaded = "lone fits" } = this.#options;
    const isThreaded = threaded === "lone fits" ? task.kind === "fit" && othersBusy === 0 : threaded === "all";
    const release = isThreaded ? undefined : holdToOneThread();
    try {
      hand.thread.send({ task, settings, data: hand.data === data ? undefined : data, wantsProgress: !!onProgress });
    } catch (error) {
      release?.();
      throw error;
    }
    hand.cancel?.();
    hand.thread.keepAlive(true);
    Object.assign(hand, { job, data, cancel: release });
  }

  #rest(hand: Hand): void {
    hand.cancel?.();
    const timer = setTimeout(() => this.#dismiss(hand), 1000 * (this.#options.idleSeconds ?? IDLE_SECONDS));
    timer.unref?.();
    hand.thread.keepAlive(false);
    Object.assign(hand, { job: undefined, cancel: () => clearTimeout(timer) });
  }

  #dismiss(hand: Hand): void {
    if (!this.#hands.delete(hand)) return;
    hand.cancel?.();
    hand.job = undefined;
    hand.thread.stop();
  }
}

export const defaultPool: Pool = new ThreadPool();
