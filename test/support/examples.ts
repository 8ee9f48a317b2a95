import { methods } from "../../src/index.js";

const shapeOf = (features) => (features % 2 === 0 ? [2, features / 2] : [1, features]);

const takingNegatives = () => ({ negatives: "zero" });

/** Options for the methods that cannot be built or fitted without any, given the width of the data. */
const REQUIRED = {
  GradientOrientations: (features) => ({ imageShape: shapeOf(features) }),
  AutoClassifier: () => ({ methods: ["LDA", "KNeighborsClassifier", "SVC"], folds: 3, repeats: 1 }),
  AWNLRR: () => ({ nClusters: 3, locality: 1 }),
  CenteredLogRatio: takingNegatives,
  KMeans: () => ({ nClusters: 3 }),
  LogTransformer: takingNegatives,
  LOMO: (features) => ({ imageShape: shapeOf(features), windowSize: 1, windowStep: 1 }),
  OneHotEncoder: () => ({ columns: [0] }),
  SpectralClustering: () => ({ nClusters: 3, nNeighbors: 5 }),
  SqrtTransformer: takingNegatives,
  TfidfTransformer: takingNegatives,
  StripeDescriptor: (features) => ({ imageShape: shapeOf(features), patchSize: shapeOf(features), nStripes: 1 }),
};

/** Has a multi-view method take the two halves of any matrix as its views, unless it is told otherwise. */
function splittingViews(model) {
  const fit = (X, y, context) => {
    const width = X?.cols ?? X?.columns ?? X?.[0]?.length;
    const halves = width > 1 && typeof X[0]?.[0] !== "object" ? [width >> 1, width - (width >> 1)] : undefined;
    return Object.getPrototypeOf(model).fit.call(model, X, y, { viewWidths: halves, ...context });
  };
  return Object.defineProperty(model, "fit", { value: fit });
}

/** Every declared method, with a way to build one that suits data of a given width. */
export const declared = methods.map((Method) => {
  const { name, roles, supervised, multiView } = Method.declaration;
  const create = (features, options = {}) => {
    const model = new Method({ ...REQUIRED[name]?.(features), ...options });
    return multiView ? splittingViews(model) : model;
  };
  return { name, roles, supervised, Method, create };
});

/** Whatever a fitted model can say about the rows. */
export function outputsOf(model, X) {
  const offered = ["transform", "predict", "decisionFunction", "predictProba", "distances"].filter(
    (method) => method in model,
  );
  return Object.fromEntries(offered.map((method) => [method, model[method](X)]));
}
