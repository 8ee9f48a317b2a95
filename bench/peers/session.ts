// What the parts of the benchmark share.
import { type BackendName, init } from "../../src/index.js";
import { type Clock, type Python, secondsOf } from "./python.js";

export interface Session {
  readonly python: Python;
  readonly clock: Clock;
  /** The folders of the data sets and of the NumPy prototypes. */
  readonly data?: string;
  readonly reference?: string;
  /** A built checkout of another commit. */
  readonly beside?: string;
  readonly isWanted: (method: string, set: string) => boolean;
}

export const round = (value: number) => Number(value.toPrecision(3));

export const geometricMean = (values: readonly number[]) =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);

/** One side of `takeTurns`. */
export const onBackend = (backend: BackendName, work: () => unknown, clock: Clock) => async () => {
  await init({ backend });
  const seconds = secondsOf(work, clock);
  await init({ backend: "native" });
  return seconds;
};
