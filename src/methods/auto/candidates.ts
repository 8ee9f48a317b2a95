// Which pipelines are worth trying on data of one shape.
import type { MethodClass } from "../../core/estimator.js";
import { Pipeline } from "../../core/pipeline.js";
import type { Scoring } from "../../evaluation/class-scores.js";
import { KNeighborsClassifier, LDA } from "../classic/index.js";
import { GradientOrientations } from "../image/index.js";
import * as preprocessing from "../preprocessing/index.js";
import type { Omission } from "./comparison.js";
import { BLEND, FAMILIES, type Family, FEW_FEATURES, NYSTROEM, nameOf, type Shape, SVM } from "./families.js";
import { MOST_CHOOSING } from "./partition.js";
import { SpanCoordinates } from "./span-coordinates.js";
import type { Input } from "./workspace.js";

/** Every class that can be a step of a candidate. */
export const STEP_CLASSES: readonly MethodClass[] = [
  ...Object.values(preprocessing),
  GradientOrientations,
  SpanCoordinates,
  ...FAMILIES.map(({ Method }) => Method),
];

export interface Candidate {
  readonly family: Family;
  readonly input: Input;
  /** What remains to be fitted on its input. */
  readonly model: Pipeline;
}

/** A core does about this many of a family's `work` in a second. */
const WORK_PER_SECOND = 3e10;
/** The most seconds, so estimated, that one fit may take: on a split in the second round, and on all the rows in any. */
const MOST_ON_A_SPLIT = 0.25;
const MOST_ON_ALL_ROWS = 30;
/** The same for a method that needs the columns where the others take the span, and so would cost more than them all. */
const MOST_BESIDE_THE_SPAN = 0.002;

export const classWeightFor = (scoring: Scoring) => (scoring === "accuracy" ? null : "balanced");

/** Whether the method would predict otherwise from coordinates in the rows' span. */
export const needsColumns = ({ Method: { declaration } }: Family, { views }: Shape): boolean =>
  declaration.readsColumns === true || (declaration.multiView === true && views > 1);

export function candidatesOf(
  family: Family,
  input: Input,
  { onSplit: shape, onAll }: Shapes,
  scoring: Scoring,
): Candidate[] {
  const { Method, Classifier } = family;
  const create = (Step: MethodClass, variant?: object) =>
    new Step({
      ...variant,
      ...("classWeight" in Step.declaration.options && { classWeight: classWeightFor(scoring) }),
    });
  const isOnSpan = input.applied.at(-1) instanceof SpanCoordinates;
  return family
    .variants(shape, onAll)
    .map((variant) => create(Method, variant))
    .filter((step) => {
      // LDA's own estimate of the shrinkage looks at each column.
      if (step instanceof LDA) return !isOnSpan || step.options.shrinkage !== "auto";
      return !(
        step instanceof KNeighborsClassifier && step.options.nNeighbors > Math.max(1, shape.rows / shape.classes)
      );
    })
    .map((step) => {
      const labeller = Classifier ? create(Classifier) : new KNeighborsClassifier({ nNeighbors: 1 });
      const classifier = step.roles.includes("classifier") ? [] : [labeller];
      return { family, input, model: new Pipeline([...input.scaling, step, ...classifier]) };
    });
}

export interface MethodFilter {
  readonly methods: readonly string[] | "all" | null;
  readonly timeLimit: number | null;
}

export interface Shapes {
  readonly onSplit: Shape;
  readonly onAll: Shape;
  /** Whether methods take the span if they can. */
  readonly usesSpan: boolean;
}

function reasonToSkip(family: Family, shapes: Shapes, { methods, timeLimit }: MethodFilter): string | undefined {
  const { onSplit, onAll, usesSpan } = shapes;
  const tooSlow = `It would be slow on ${onAll.rows} rows of ${onAll.features} features.`;
  if (family === BLEND) {
    const tooMany = `It would be slow on more than ${MOST_CHOOSING} rows. Fit it by itself.`;
    return onAll.rows > MOST_CHOOSING ? tooMany : undefined;
  }
  if (Array.isArray(methods)) return undefined;
  const isOnSpan = usesSpan && !needsColumns(family, onAll);
  const seconds = (shape: Shape) =>
    family.work(isOnSpan ? { ...shape, features: onAll.rows } : shape) / WORK_PER_SECOND;
  if (methods === null && family.round === "onRequest")
    return "It is slow or seldom the best, so it is tried only on request.";
  const most = usesSpan && !isOnSpan && !family.Method.declaration.multiView ? MOST_BESIDE_THE_SPAN : MOST_ON_A_SPLIT;
  if (methods === null && family.round === "secondRound" && seconds(onSplit) > most) return tooSlow;
  // LDA is the cheapest that can be relied on, and something must be tried.
  if (family.Method !== LDA && seconds(onAll) > (timeLimit === null ? MOST_ON_ALL_ROWS : timeLimit / 3)) return tooSlow;
  return family.whyUnsuitable?.(onAll);
}

/**
 * With two classes, the second round's methods find much the same direction as the first's. And among many columns,
 * picking some does worse than shrinking all. Such methods are compared, but not raced again for each held-out share.
 */
function seldomPays(family: Family, { onAll, usesSpan }: Shapes): boolean {
  if (family.Method.declaration.multiView) return false;
  return (onAll.classes === 2 && onAll.features >= FEW_FEATURES) || (usesSpan && needsColumns(family, onAll));
}

/** Those that are named are all in the first round, whatever the shape. */
export function chooseFamilies(shapes: Shapes, options: MethodFilter) {
  const { methods } = options;
  const [firstRound, secondRound, forTheTable]: Family[][] = [[], [], []];
  const skipped: Omission[] = [];
  for (const family of FAMILIES) {
    if (Array.isArray(methods) && !methods.includes(nameOf(family))) continue;
    const reason = reasonToSkip(family, shapes, options);
    if (reason !== undefined) skipped.push({ method: nameOf(family), reason });
    // Its landmarks are as good as all of a sample of the rows, so it would tie with SVC and then fall behind.
    else if (family === NYSTROEM && firstRound.includes(SVM) && methods === null) forTheTable.push(family);
    else if (family.round === "firstRound" || Array.isArray(methods)) firstRound.push(family);
    else (methods === null && seldomPays(family, shapes) ? forTheTable : secondRound).push(family);
  }
  const blends = firstRound.includes(BLEND);
  return { blends, firstRound: firstRound.filter((family) => family !== BLEND), secondRound, forTheTable, skipped };
}
