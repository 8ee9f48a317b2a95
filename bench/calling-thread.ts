// What small jobs cost the thread that hands them out, which is what limits the workers that it can feed.
import { existsSync, readFileSync } from "node:fs";
import { performance } from "node:perf_hooks";
import { Random } from "../src/core/random.js";
import type { Pool } from "../src/index.js";
import { fitMany, lib } from "./built.js";
import { median, randomMatrix } from "./timing.js";

const SCHEDULER = "/proc/thread-self/schedstat";
const ROUNDS = 5;
const AT_ONCE = 8;

/** This thread's processor time. Off Linux it is the time that the event loop was busy, which other load adds to. */
export const ownMilliseconds = () =>
  existsSync(SCHEDULER)
    ? Number.parseInt(readFileSync(SCHEDULER, "utf8"), 10) / 1e6
    : performance.eventLoopUtilization().active;

const random = new Random(1);
const y = Array.from({ length: 100 }, (_, row) => row % 4);
/** More than a pool or a queue remembers. */
const sets = Array.from({ length: 200 }, () => randomMatrix(y.length, 20, random)).map(
  ({ rows, cols, data }) => new lib.Matrix(rows, cols, data),
);
export const SMALL_JOB = `LDA on ${sets[0].rows}×${sets[0].cols}`;

const many = (distinct: number) => async (pool: Pool, jobs: number) => {
  const list = Array.from({ length: jobs }, (_, i) => ({ model: new lib.LDA(), X: sets[i % distinct], y }));
  for await (const { error } of fitMany(list, { pool })) if (error) throw error;
};

async function oneByOne(pool: Pool, jobs: number): Promise<void> {
  const caller = async () => {
    for (let i = 0; i < jobs / AT_ONCE; i++) await new lib.LDA().fitAsync(sets[i % sets.length], y, { pool });
  };
  await Promise.all(Array.from({ length: AT_ONCE }, caller));
}

/** Each does so many small jobs. */
export const WAYS = {
  "fitMany, one data set": many(1),
  "fitMany, new data each": many(sets.length),
  fitAsync: oneByOne,
};

/** By how much each clock advances for one job: the median of a few rounds, after one to warm up. */
export async function perJob(
  work: (jobs: number) => Promise<unknown>,
  jobs: number,
  clocks: readonly (() => number | Promise<number>)[],
): Promise<number[]> {
  const now = () => Promise.all(clocks.map((clock) => clock()));
  const rounds: number[][] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const before = await now();
    await work(jobs);
    rounds.push((await now()).map((after, i) => (after - before[i]) / jobs));
  }
  return clocks.map((_, i) => median(rounds.slice(1).map((round) => round[i])));
}
