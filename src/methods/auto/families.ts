// The methods that AutoClassifier knows, the options that it tries for each, and what a fit of each costs.
import type { MethodClass } from "../../core/estimator.js";
import { KNeighborsClassifier, LDA, PCA, PLSDA, RidgeClassifier } from "../classic/index.js";
import { Nystroem, SubspaceKernelFeatures } from "../kernel/index.js";
import {
  EigenRegularizedKDA,
  KernelDA,
  KernelFractionalStepDA,
  KernelNDA,
  KernelSDA,
} from "../kernel-discriminant/index.js";
import { DLPP, DLPPL1, LPP, OCDLPP } from "../locality-preserving/index.js";
import { CrossViewAlignment, DDLRPL } from "../low-rank/index.js";
import { KernelKISSME, KernelXQDA, KISSME, XQDA } from "../metric/index.js";
import { HMMF, JSSL, MKSGP, SAGP } from "../multi-view/index.js";
import { DENLR, DLSR, ENLR, FDLSR, MENLR, RLAR } from "../regression/index.js";
import { L21FLDA, L21SDA, RJSR } from "../selection/index.js";
import { decades } from "../shared/common-options.js";
import { CRC, SRC } from "../sparse-coding/index.js";
import { HSICSubspaceKernel, SubspaceKernelSVM, SVC } from "../svm/index.js";
import { DLSL, HPDL, TransferSubspace } from "../transfer/index.js";
import { KernelRidgeBlend } from "./kernel-ridge-blend.js";
import { MOST_CHOOSING } from "./partition.js";
import { SelectFeatures } from "./select-features.js";

export interface Shape {
  readonly rows: number;
  readonly features: number;
  readonly classes: number;
  readonly views: number;
}

export interface Family {
  readonly Method: MethodClass;
  /**
   * The "firstRound" is tried with every scaling, and the "secondRound" with the one that did best in the first.
   * Those "onRequest" are slow or seldom win, and join the second round only if they are asked for.
   */
  readonly round: "firstRound" | "secondRound" | "onRequest";
  /** Roughly, the arithmetic operations of one fit. Unlike a clock, it gives the same choice on every machine. */
  work(shape: Shape): number;
  /** For the shape of a split, and that of all the rows. */
  variants(shape: Shape, whole: Shape): object[];
  /** Why it does not suit data of this shape, if it does not. */
  whyUnsuitable?(shape: Shape): string | undefined;
  /** What labels the output of a method that does not, in place of the nearest neighbour. */
  readonly Classifier?: MethodClass;
  /** Whether it takes the columns as they are, since their units mean nothing to it. */
  readonly isUnitFree?: boolean;
}

/** Below this a row's length is a feature in its own right, and no row is a mix of only its own class. */
export const FEW_FEATURES = 40;

const smallerSide = ({ rows, features }: Shape) => Math.min(rows, features);
const pairwise = ({ rows, features }: Shape) => rows ** 2 * (features + 200);
const linear = (effort: number) => (shape: Shape) =>
  effort * (shape.rows * (shape.features + 30 * shape.classes) * smallerSide(shape) + 10 * smallerSide(shape) ** 3);
const kernel = (effort: number) => (shape: Shape) => effort * (pairwise(shape) + 8 * shape.rows ** 3);

/** Every combination of the lists. */
function crossed(lists: Record<string, readonly unknown[]>): object[] {
  return Object.entries(lists).reduce(
    (variants: object[], [name, values]) =>
      variants.flatMap((rest) => values.map((value) => ({ ...rest, [name]: value }))),
    [{}],
  );
}

const rbf = (...scales: number[]) => scales.map((gammaScale) => ({ type: "rbf", gammaScale }));
const needsManyFeatures = ({ features }: Shape) =>
  features < FEW_FEATURES ? `It needs many features, and there are ${features}.` : undefined;
const needsViews = ({ views }: Shape) => (views < 2 ? "It is made for several views." : undefined);

function family(
  round: Family["round"],
  Method: MethodClass,
  work: Family["work"],
  lists: Record<string, readonly unknown[]> = {},
  whyUnsuitable?: Family["whyUnsuitable"],
): Family {
  const scalesRows = Method.declaration.options.normalize?.default === true;
  const variants = ({ features }: Shape) =>
    crossed(scalesRows && features < FEW_FEATURES ? { ...lists, normalize: [false] } : lists);
  return { Method, round, work, variants, whyUnsuitable };
}

/** It is scored by leave-one-out and not on the splits, and it tells which representations the others are given. */
export const BLEND = family("firstRound", KernelRidgeBlend, kernel(30));

/**
 * More rows can afford a narrower kernel. Where only a sample of them ranks the options, widths that tie there do not tie
 * on all, so the grid is coarse, and has the usual width first.
 */
export const SVM: Family = {
  ...family("firstRound", SVC, pairwise),
  variants: (_, { rows }) =>
    rows > 2 * MOST_CHOOSING
      ? crossed({ kernel: rbf(2, 0.2, 8), cost: [10, 1] })
      : crossed({ kernel: rbf(0.5, 2, 0.1, 8), cost: [10, 1, 100] }),
};

const LANDMARKS = 500;

/** With LDA behind it, it is KernelDA in the primal form, at a cost that grows only linearly with the rows. */
export const NYSTROEM: Family = {
  Method: Nystroem,
  Classifier: LDA,
  round: "firstRound",
  work: (shape) => shape.rows * LANDMARKS * shape.features + linear(2)({ ...shape, features: LANDMARKS }),
  variants: ({ rows }) => crossed({ nComponents: [Math.min(LANDMARKS, rows)], kernel: rbf(1) }),
  whyUnsuitable: ({ rows }) =>
    rows > MOST_CHOOSING ? undefined : "It approximates KernelDA, which on so few rows is quick enough.",
};

const PANEL_SIZE = 20;
/** Every split copies and ranks all the columns, so beyond this many values it would cost more than all the rest. */
const MOST_FOR_A_PANEL = 2e6;

/** Where only a few of many features differ, the noise in the others drowns every method that keeps them all. */
const PANEL: Family = {
  Method: SelectFeatures,
  isUnitFree: true,
  Classifier: LDA,
  round: "firstRound",
  work: ({ rows, features }) => 150 * rows * features,
  variants: ({ features }) => [{ count: Math.min(PANEL_SIZE, features) }],
  whyUnsuitable: ({ rows, features }) => {
    if (features < 2 * rows) return "It is made for many more features than rows.";
    return rows * features > MOST_FOR_A_PANEL ? "It would be slow here. `subspace select` finds a panel." : undefined;
  },
};

/** Of methods that score the same, the earlier wins. So it is with the values of an option. */
export const FAMILIES: readonly Family[] = [
  BLEND,
  family("firstRound", LDA, linear(1), { shrinkage: ["auto", 0.2, 0.5, 0.05, 0.8, 0.01, 0.001] }),
  family("firstRound", KernelDA, kernel(1), { kernel: rbf(0.25, 1, 4), regularization: [0.1, 1, 0.01, 10, 0.001] }),
  SVM,
  family("firstRound", RidgeClassifier, linear(1), { ridgePenalty: ["auto"] }),
  family("firstRound", KNeighborsClassifier, pairwise, { nNeighbors: [1, 5, 15] }),
  PANEL,
  NYSTROEM,
  family("secondRound", PLSDA, linear(1), { nComponents: [2, 3, 5, 8, 12], scale: [false] }),
  family("secondRound", FDLSR, linear(1.5), { ridgePenalty: ["auto", 0.01] }),
  family("secondRound", EigenRegularizedKDA, kernel(2), { kernel: rbf(0.25, 1) }),
  family("secondRound", CRC, linear(3), { regularization: decades(-3, 0) }, needsManyFeatures),
  family("secondRound", DLSR, linear(1.5), { ridgePenalty: ["auto"] }),
  family("secondRound", ENLR, linear(1.5), { ridgePenalty: [0.02, 0.2] }),
  family("secondRound", DENLR, linear(5), { ridgePenalty: [0.2] }),
  family("secondRound", MENLR, linear(10)),
  family("secondRound", KernelNDA, kernel(2), { regularization: [0.1, 1, 0.01, 10] }),
  family("secondRound", KernelSDA, kernel(2), { regularization: [0.1, 1, 0.01, 10] }),
  family("secondRound", SubspaceKernelSVM, kernel(4), { cost: [10, 1] }),
  family("secondRound", XQDA, linear(3)),
  family("secondRound", KernelXQDA, kernel(4)),
  family("secondRound", KISSME, linear(3)),
  family("secondRound", OCDLPP, linear(2), { regularization: [0.1] }),
  family("secondRound", DLPP, linear(2)),
  family("secondRound", L21SDA, linear(9)),
  family("secondRound", RLAR, linear(15)),
  family("secondRound", SRC, linear(10), {}, needsManyFeatures),
  family("secondRound", HPDL, linear(3), {}, needsManyFeatures),
  family("secondRound", HMMF, linear(8), {}, needsViews),
  family("secondRound", JSSL, linear(30), {}, needsViews),
  family("onRequest", PCA, linear(1), { energy: [0.95, 0.9] }),
  family("onRequest", LPP, linear(2)),
  family("onRequest", L21FLDA, linear(2)),
  family("onRequest", HSICSubspaceKernel, kernel(2)),
  family("onRequest", KernelFractionalStepDA, kernel(2)),
  family("onRequest", KernelKISSME, kernel(3)),
  family("onRequest", SubspaceKernelFeatures, kernel(5)),
  family("onRequest", RJSR, linear(15)),
  family("onRequest", CrossViewAlignment, linear(10)),
  family("onRequest", DDLRPL, linear(15)),
  family("onRequest", DLPPL1, linear(40)),
  family("onRequest", SAGP, kernel(30)),
  family("onRequest", MKSGP, kernel(50)),
  family("onRequest", TransferSubspace, kernel(60)),
  family("onRequest", DLSL, kernel(60)),
];

/**
 * On a few dozen rows, the ranking is largely chance. These two, with their first options, are seldom far
 * from the best, so they are weighed whenever they are not clearly behind.
 */
export const BASELINES: readonly MethodClass[] = [LDA, RidgeClassifier];

export const nameOf = ({ Method }: Family): string => Method.declaration.name;
