import { methods } from "../../src/index.js";

/** Options for the methods that cannot be built without any, given the width of the data. */
const REQUIRED = {
  GradientOrientations: (features) => ({ imageShape: features % 2 === 0 ? [2, features / 2] : [1, features] }),
  KMeans: () => ({ nClusters: 3 }),
  SpectralClustering: () => ({ nClusters: 3, nNeighbors: 5 }),
};

/** Every declared method, with a way to build one that suits data of a given width. */
export const declared = methods.map((Method) => {
  const { name, roles, supervised } = Method.declaration;
  const create = (features, options = {}) => new Method({ ...REQUIRED[name]?.(features), ...options });
  return { name, roles, supervised, Method, create };
});

/** Whatever a fitted model can say about the rows. */
export function outputsOf(model, X) {
  const offered = ["transform", "predict", "decisionFunction", "predictProba"].filter((method) => method in model);
  return Object.fromEntries(offered.map((method) => [method, model[method](X)]));
}
