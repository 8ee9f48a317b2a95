import { Imputer } from "./imputer.js";
import { OneHotEncoder } from "./one-hot-encoder.js";

/** What a table needs before a method can take it. */
export interface Cleaning {
  /** Whether values may be missing. */
  readonly impute: boolean;
  /** The columns that hold category codes, from 0. */
  readonly categorical: readonly number[];
}

/** The steps that go first in a pipeline: none, for a table of numbers without gaps. */
export function cleaningSteps({ impute, categorical }: Cleaning): (Imputer | OneHotEncoder)[] {
  return [
    ...(impute ? [new Imputer({ categorical })] : []),
    ...(categorical.length > 0 ? [new OneHotEncoder({ columns: categorical })] : []),
  ];
}
