// Which pipelines are worth trying on data of one shape.
import type { BaseEstimator, MethodClass } from "../../core/estimator.js";
import { Pipeline } from "../../core/pipeline.js";
import { KNeighborsClassifier } from "../classic/index.js";
import type { ImageShape } from "../image/image-shape.js";
import { GradientOrientations } from "../image/index.js";
import { type Cleaning, cleaningSteps } from "../preprocessing/cleaning.js";
import { Imputer, Normalizer, OneHotEncoder, StandardScaler } from "../preprocessing/index.js";
import type { Omission } from "./comparison.js";
import { FAMILIES, type Family, FEW_FEATURES, nameOf, type Shape } from "./families.js";

/** Every class that can be a step of a candidate. */
export const STEP_CLASSES: readonly MethodClass[] = [
  ...[Imputer, OneHotEncoder, StandardScaler, Normalizer, GradientOrientations],
  ...FAMILIES.map(({ Method }) => Method),
];

/** The steps in front of a method. */
export type Scaling = readonly BaseEstimator[];

export interface Candidate {
  readonly family: Family;
  readonly scaling: Scaling;
  readonly model: Pipeline;
}

/** A core does about this many of a family's `work` in a second. */
const WORK_PER_SECOND = 3e10;
/** The most seconds, so estimated, that one fit may take: on a split in the second round, and on all the rows in any. */
const MOST_ON_A_SPLIT = 0.25;
const MOST_ON_ALL_ROWS = 30;

export function scalingsFor({ features }: Shape, cleaning: Cleaning, imageShape: ImageShape | null): Scaling[] {
  const scalers = [
    [new StandardScaler()],
    [],
    ...(features < FEW_FEATURES ? [] : [[new Normalizer()]]),
    ...(imageShape === null ? [] : [[new GradientOrientations({ imageShape })]]),
  ];
  return scalers.map((scaler) => [...cleaningSteps(cleaning), ...scaler]);
}

export function candidatesOf(family: Family, scalings: readonly Scaling[], shape: Shape): Candidate[] {
  const predicts = family.Method.declaration.roles.includes("classifier");
  return scalings.flatMap((scaling) =>
    family
      .variants(shape)
      .map((options) => new family.Method(options))
      .filter(
        (step) =>
          !(step instanceof KNeighborsClassifier && step.options.nNeighbors > Math.max(1, shape.rows / shape.classes)),
      )
      .map((step) => {
        const classifier = predicts ? [] : [new KNeighborsClassifier({ nNeighbors: 1 })];
        return { family, scaling, model: new Pipeline([...scaling, step, ...classifier]) };
      }),
  );
}

export interface MethodFilter {
  readonly methods: readonly string[] | "all" | null;
  readonly timeLimit: number | null;
}

function reasonToSkip(
  family: Family,
  onSplit: Shape,
  onAll: Shape,
  { methods, timeLimit }: MethodFilter,
): string | undefined {
  const tooSlow = `It would be slow on ${onAll.rows} rows of ${onAll.features} features.`;
  const seconds = (shape: Shape) => family.work(shape) / WORK_PER_SECOND;
  if (Array.isArray(methods)) return undefined;
  if (methods === null && family.round === "onRequest")
    return "It is slow or seldom the best, so it is tried only on request.";
  if (methods === null && family.round === "secondRound" && seconds(onSplit) > MOST_ON_A_SPLIT) return tooSlow;
  // The first is the cheapest that can be relied on, and something must be tried.
  if (family !== FAMILIES[0] && seconds(onAll) > (timeLimit === null ? MOST_ON_ALL_ROWS : timeLimit / 3))
    return tooSlow;
  return family.whyUnsuitable?.(onAll);
}

/** Those that are named are all in the first round, whatever the shape. */
export function chooseFamilies(onSplit: Shape, onAll: Shape, options: MethodFilter) {
  const { methods } = options;
  const [firstRound, secondRound, skipped]: [Family[], Family[], Omission[]] = [[], [], []];
  for (const family of FAMILIES) {
    if (Array.isArray(methods) && !methods.includes(nameOf(family))) continue;
    const reason = reasonToSkip(family, onSplit, onAll, options);
    if (reason !== undefined) skipped.push({ method: nameOf(family), reason });
    else (family.round === "firstRound" || Array.isArray(methods) ? firstRound : secondRound).push(family);
  }
  return { firstRound, secondRound, skipped };
}
