import { Matrix as Dense } from "ml-matrix";
import { splitViews } from "../../../src/core/views.js";
import { kernelMatrix } from "../../../src/index.js";
import { alternate, benchmarkSet, dense, standardized, tableSet, unitLength, wine } from "../../support/data.js";

export const { train, test: held } = alternate(standardized(wine), 3);

export const WIDTHS = [0.125, 0.25, 0.5, 1].map((gammaScale) => ({ type: "rbf", gammaScale }));

export const wineViews = (X) => splitViews(X, [4, 4, 5]);

/** The centred Gram matrix, scaled to trace n. */
export function scaledGram(X, kernel = "rbf") {
  const n = X.rows;
  const H = Dense.eye(n).sub(1 / n);
  const G = H.mmul(dense(kernelMatrix(X, { kernel }))).mmul(H);
  return G.mul(n / G.trace());
}

/** A data set as the reference figures have it. */
export function referenceSet(name) {
  return name === "wine" ? tableSet(wine) : unitLength(benchmarkSet(name));
}
