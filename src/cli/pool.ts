// From --jobs, --threads and --queue to the pool that a command works on.
import type { Command } from "commander";
import type { WorkerPool } from "../core/tasks.js";
import { ThreadPool } from "../core/workers/default-pool.js";
import { usageError, wholeNumber } from "./flags.js";
import { note } from "./output.js";

const MOST_JOBS = 1024;

export interface PoolFlags {
  jobs?: number;
  threads?: number;
  /** True if the flag has no value. */
  queue?: string | true;
  queueName?: string;
  lease?: number;
}

export function addJobsFlag(command: Command): Command {
  const help = "fits at once, on one thread each (default: one for each core; with --threads, 1)";
  return command.optionsGroup("Running:").option("--jobs <n>", help, wholeNumber);
}

export function addQueueFlags(command: Command): Command {
  return command
    .optionsGroup("On several machines:")
    .option("--queue [url]", "the queue's Redis, as redis://HOST:PORT; without a value, $SUBSPACE_QUEUE")
    .option("--queue-name <name>", "keeps queues on one Redis apart")
    .option("--lease <seconds>", "how long a silence means death (default: 20)", wholeNumber);
}

export const addPoolFlags = (command: Command) => addQueueFlags(addJobsFlag(command));

/** Unlike those of `createPool`, its threads load only the methods in use, and may use several BLAS threads. */
export function localPool({ jobs, threads }: PoolFlags): WorkerPool {
  if (jobs !== undefined && (jobs < 1 || jobs > MOST_JOBS)) throw usageError(`--jobs must be from 1 to ${MOST_JOBS}.`);
  if (threads === undefined) return new ThreadPool({ workers: jobs, threaded: "none" });
  if (threads > 1 && (jobs ?? 1) > 1) {
    throw usageError("Fits that run side by side have one BLAS thread each. Give --jobs or --threads, not both.");
  }
  return new ThreadPool({ workers: jobs ?? 1, threaded: "all" });
}

/** The arguments of `connectQueue` and `startWorker`. */
export function queueOf({ queue, queueName, lease }: PoolFlags) {
  const url = typeof queue === "string" ? queue : process.env.SUBSPACE_QUEUE;
  if (!url) throw usageError("Name the queue's Redis with --queue redis://HOST:PORT, or in SUBSPACE_QUEUE.");
  return { url, options: { name: queueName, leaseSeconds: lease, onNote: note } };
}

async function openPool(flags: PoolFlags): Promise<WorkerPool> {
  if (flags.queue === undefined) {
    if ((flags.queueName ?? flags.lease) !== undefined) throw usageError("--queue-name and --lease go with --queue.");
    return localPool(flags);
  }
  if (flags.jobs !== undefined) throw usageError("With --queue, give --jobs to each `subspace worker` instead.");
  const { url, options } = queueOf(flags);
  const { connectQueue } = await import("../batch/queue/producer.js");
  return connectQueue(url, options);
}

export async function withPool<Result>(flags: PoolFlags, work: (pool: WorkerPool) => Promise<Result>): Promise<Result> {
  const pool = await openPool(flags);
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}
