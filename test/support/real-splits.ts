import { alternate, benchmarkSet, digits, firstSplit, wine } from "./data.js";
import { hasShared } from "./shared-data.js";

/** Real training and test rows of different shapes, for comparisons with scikit-learn. */
export const realSplits = Object.entries({
  wine: alternate(wine),
  digits: alternate(digits, 3),
  "few digits": alternate(digits, 31),
  ...(hasShared && { Yale: firstSplit(benchmarkSet("Yale")) }),
}).map(([name, { train, test }]) => ({ name, X: train.X, y: train.y, T: test.X }));
