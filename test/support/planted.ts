import { mapValues, randomMatrix, range } from "./data.js";

/** Two classes that differ by `shift` deviations in the first `informative` columns. The columns' units span 10⁶. */
export function planted({ rows = 60, features = 5000, informative = 20, shift = 1.2, seed = 1 } = {}) {
  const y = range(rows).map((row) => (row % 2 ? "ill" : "well"));
  const X = mapValues(randomMatrix(rows, features, seed), (noise, at) => {
    const [row, column] = [Math.floor(at / features), at % features];
    const signal = column < informative && y[row] === "ill" ? shift * (-1) ** column : 0;
    return (5 + noise + signal) * 10 ** ((column % 7) - 3);
  });
  return { X, y, featureNames: range(features).map((column) => `gene${column}`) };
}
