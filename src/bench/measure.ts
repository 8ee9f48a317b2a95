// Timing one case. The backends take turns, so that a change in the machine's load falls on both alike.
import type { BackendName } from "../backend/protocol.js";
import type { Work } from "./cases.js";

/** A browser's clock may tick only once in a millisecond, so shorter work is repeated to fill a sample. */
const SAMPLE_MILLISECONDS = 4;
const MOST_ROUNDS = 15;

export interface Effort {
  readonly fewestRounds: number;
  /** More rounds are run while the case has had less than this. */
  readonly milliseconds: number;
}

/** Runs a slice of work on a backend, after giving the event loop a turn. */
export type RunOn = <T>(backend: BackendName, slice: () => T) => Promise<T>;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The largest difference between two answers, relative to their largest entry. Answers of unlike length differ by 1. */
export function relativeDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (a.length !== b.length) return 1;
  let [difference, size] = [0, Number.MIN_VALUE];
  for (let i = 0; i < a.length; i++) {
    difference = Math.max(difference, Math.abs(a[i] - b[i]));
    size = Math.max(size, Math.abs(a[i]), Math.abs(b[i]));
  }
  return difference / size;
}

function sample(work: Work): number {
  const start = performance.now();
  for (let runs = 1; ; runs++) {
    work.run();
    const elapsed = performance.now() - start;
    if (elapsed >= SAMPLE_MILLISECONDS) return elapsed / runs;
  }
}

/** For each backend, its answer and the median milliseconds of a run. Getting the answer also warms the code up. */
export async function measure(work: Work, backends: readonly BackendName[], effort: Effort, runOn: RunOn) {
  const answers: ArrayLike<number>[] = [];
  for (const backend of backends) answers.push(await runOn(backend, work.answer));

  const samples = backends.map((): number[] => []);
  const deadline = performance.now() + effort.milliseconds;
  let rounds = 0;
  for (; rounds < effort.fewestRounds || (rounds < MOST_ROUNDS && performance.now() < deadline); rounds++) {
    for (const [i, backend] of backends.entries()) samples[i].push(await runOn(backend, () => sample(work)));
  }
  return { answers, medians: samples.map(median), rounds };
}
