// What the benchmark times. The data come from a seed, so every machine does the same work.
import { type Estimator, isClassifier, isClusterer, isMetric, isTransformer } from "../core/contract.js";
import type { MethodClass } from "../core/estimator.js";
import * as linalg from "../core/linalg.js";
import type { Matrix } from "../core/matrix.js";
import { RobustPCA } from "../methods/low-rank/robust-pca.js";
import { methods } from "../methods/registry.js";
import { imageClasses, lowRankWithErrors, randomMatrix } from "./data.js";

export type CaseKind = "kernel" | "fit" | "predict";

export interface CaseDescription {
  /** Such as "GEMM", "LDA fit" or "LDA predict". */
  readonly name: string;
  /** The kernel or method. */
  readonly subject: string;
  /** "predict" is whatever applies a model: `transform` or `distances` for one that does not predict. */
  readonly kind: CaseKind;
  /** Of the input, such as "200×256". */
  readonly size: string;
}

export interface Work {
  run(): unknown;
  /** Runs it, and gives numbers on which the backends must agree. */
  answer(): ArrayLike<number>;
}

export interface Case extends CaseDescription {
  /** Makes the inputs, which is not timed. */
  prepare(): Work;
}

const SCALES = {
  full: { order: 384, rows: 200, side: 16, classes: 10, iterations: 10 },
  quick: { order: 96, rows: 48, side: 8, classes: 4, iterations: 5 },
};
type Scale = (typeof SCALES)["full"];

const workOf = (run: () => ArrayLike<number>): Work => ({ run, answer: run });

function kernelCases({ order, iterations }: Scale): Case[] {
  const square = (seed: number) => randomMatrix(order, order, seed);
  const kernels: Record<string, () => Work> = {
    GEMM: () => {
      const [A, B] = [square(1), square(2)];
      return workOf(() => linalg.multiply(A, B).data);
    },
    eigen: () => {
      const S = linalg.gram(square(1));
      return { run: () => linalg.eigen(S), answer: () => rebuilt(linalg.eigen(S)) };
    },
    SVD: () => {
      const A = square(1);
      const answer = ({ U, values, V }: ReturnType<typeof linalg.svd>) => rebuilt({ vectors: U, values }, V);
      return { run: () => linalg.svd(A), answer: () => answer(linalg.svd(A)) };
    },
    SVT: () => {
      const A = square(1);
      // The singular values reach 2√order, so this keeps about 40 % of them.
      return workOf(() => linalg.shrinkSingularValues(A, Math.sqrt(order)).data);
    },
    ADMM: () => {
      const X = lowRankWithErrors(order);
      return workOf(() => new RobustPCA({ maxIter: iterations, tol: 0 }).fit(X).lowRank.data);
    },
  };
  const size = `${order}×${order}`;
  return Object.entries(kernels).map(([name, prepare]) => ({ name, subject: name, kind: "kernel", size, prepare }));
}

/** The product of a decomposition's factors. Unlike the vectors of close values, it is not sensitive to rounding. */
function rebuilt({ vectors, values }: linalg.Eigenpairs, right = vectors): Float64Array {
  const data = vectors.data.map((entry, at) => entry * values[at % vectors.cols]);
  return linalg.multiply({ rows: vectors.rows, cols: vectors.cols, data }, right, { transposeB: true }).data;
}

/** The defaults, but for what has none, and with few iterations so that no one method takes all the time. */
function optionsFor({ declaration: { name, options } }: MethodClass, { side, classes, iterations }: Scale): object {
  const common = { imageShape: [side, side], nClusters: classes, maxIter: iterations, negatives: "zero" };
  const own: Record<string, object> = {
    AutoClassifier: { methods: ["LDA", "RidgeClassifier", "KNeighborsClassifier"], folds: 3, repeats: 1 },
    LOMO: { windowSize: side / 2, windowStep: side / 2 },
    OneHotEncoder: { columns: [0] },
    StripeDescriptor: { patchSize: [side / 2, side / 2], nStripes: 2 },
  };
  return { ...Object.fromEntries(Object.entries(common).filter(([option]) => option in options)), ...own[name] };
}

function outputOf(model: Estimator, X: Matrix): ArrayLike<number> {
  if (isClassifier(model) || isClusterer(model)) return model.predict?.(X).map(Number) ?? [];
  return isTransformer(model) ? model.transform(X).data : isMetric(model) ? model.distances(X).data : [];
}

/** Labels would hide a small difference, so real numbers are taken where the model has any. */
function finestOutputOf(model: Estimator, X: Matrix): ArrayLike<number> {
  if (isTransformer(model)) return model.transform(X).data;
  if (isClusterer(model)) return model.labels;
  return (isClassifier(model) && model.decisionFunction?.(X).data) || outputOf(model, X);
}

function methodCases(Method: MethodClass, scale: Scale): Case[] {
  const { name: subject, multiView } = Method.declaration;
  const features = scale.side ** 2;
  const setUp = () => {
    const [{ X, y }, { X: queries }] = [imageClasses(scale, 1), imageClasses(scale, 2)];
    const context = multiView ? { viewWidths: [features / 2, features / 2] } : {};
    return { queries, fit: () => new Method(optionsFor(Method, scale)).fit(X, y, context) };
  };
  const caseOf = (kind: CaseKind, prepare: () => Work): Case => {
    return { name: `${subject} ${kind}`, subject, kind, size: `${scale.rows}×${features}`, prepare };
  };
  const fitting = caseOf("fit", () => {
    const { fit, queries } = setUp();
    return { run: fit, answer: () => finestOutputOf(fit(), queries) };
  });
  const predicting = caseOf("predict", () => {
    const { fit, queries } = setUp();
    const model = fit();
    return workOf(() => outputOf(model, queries));
  });
  const canApply = ["predict", "transform", "distances"].some((call) => call in Method.prototype);
  return canApply ? [fitting, predicting] : [fitting];
}

export function allCases(quick: boolean): Case[] {
  const scale = quick ? SCALES.quick : SCALES.full;
  return [...kernelCases(scale), ...methods.flatMap((Method) => methodCases(Method, scale))];
}
