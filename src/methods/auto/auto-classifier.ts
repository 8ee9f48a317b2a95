import type { AsyncFitContext, Declaration } from "../../core/contract.js";
import { SubspaceError, show, suggestion } from "../../core/errors.js";
import { restoreSteps } from "../../core/estimator.js";
import type { Composite } from "../../core/fitted.js";
import type { Label } from "../../core/labels.js";
import type { Matrix } from "../../core/matrix.js";
import { alsoAuto, boolean, integer, nullable, number, type Option } from "../../core/options.js";
import { Pipeline } from "../../core/pipeline.js";
import { BaseClassifier } from "../../core/roles.js";
import { checkContext, type Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { scoringOption } from "../../evaluation/class-scores.js";
import { readLabelled } from "../../evaluation/labelled-data.js";
import { runPlan, runPlanAsync } from "../../evaluation/plan.js";
import { imageShape } from "../image/image-shape.js";
import { columnList } from "../preprocessing/column-list.js";
import { seed } from "../shared/common-options.js";
import { STEP_CLASSES } from "./candidates.js";
import { type Choice, Chooser } from "./choose.js";
import { type Comparison, isComparison } from "./comparison.js";
import { FAMILIES, nameOf } from "./families.js";
import { vote } from "./vote.js";

function knownName(name: unknown, place: string): string {
  const known = FAMILIES.map(nameOf);
  const match = known.find((other) => other.toLowerCase() === String(name).toLowerCase());
  if (match !== undefined) return match;
  const help = suggestion(String(name), known) || ` It knows: ${known.join(", ")}.`;
  throw new SubspaceError("INVALID_OPTION", `${place} names ${show(name)}, which it cannot try.${help}`);
}

const methods: Option<readonly string[] | "all"> = {
  type: "structured",
  default: "all",
  choices: ["all"],
  expects: 'a list of method names, or "all"',
  doc: 'The methods to try. By default, those that suit the shape of the data; "all" adds the slow ones.',
  read(value, place) {
    if (value === "all") return value;
    if (!Array.isArray(value) || value.length === 0) return undefined;
    return Object.freeze(value.map((name) => knownName(name, place)));
  },
};

const declaration = {
  name: "AutoClassifier",
  summary: "Tries the scalings, methods and options that suit the data, and keeps the best.",
  roles: ["classifier"],
  supervised: true,
  options: {
    methods: nullable(methods),
    scoring: scoringOption,
    timeLimit: nullable(
      number({ above: 0, doc: "Seconds for the whole fit. With a limit, the choice depends on the machine's speed." }),
    ),
    holdout: number({
      default: 0.2,
      min: 0,
      max: 0.5,
      doc: "The share of rows held out for testing, not used for model selection. The final model learns from all.",
    }),
    folds: integer({ default: 5, min: 2, doc: "The folds on which the other rows rank the candidates." }),
    repeats: nullable(
      integer({ min: 1, max: 100, doc: "How often they are folded. By default, up to 3 times if they are few." }),
    ),
    maxVoters: integer({ default: 5, min: 1, doc: "The most models that may vote. 1 keeps a single one." }),
    impute: boolean({ default: false, doc: "Take NaN for a missing value, and fill it in inside each split." }),
    categorical: columnList({
      default: [],
      doc: "The columns that hold category codes, which are one-hot encoded inside each split.",
    }),
    imageShape: {
      ...alsoAuto(nullable(imageShape)),
      default: "auto" as const,
      doc: 'For rows that are grey images, whose gradient orientations are then tried too. "auto" looks for a shape.',
    } as Option<typeof imageShape.default | "auto" | null>,
    seed,
  },
  state: {},
} satisfies Declaration;

const STEPS_OF_PROGRESS = 100;

// Beside the fit and not in it: times differ from run to run, and pipelines are not plain data.
const secondsOf = new WeakMap<Composite, readonly number[]>();
const pipelinesOf = new WeakMap<Composite, Pipeline[]>();

/**
 * A classifier that chooses itself. `comparison` tells how each method did, and how well the choice does on test
 * samples, not used for model selection. `history` holds the leader's score at each per cent of the work.
 *
 * @example new AutoClassifier().fit(X, y).predict(X)
 */
export class AutoClassifier extends BaseClassifier<typeof declaration> {
  static readonly declaration = declaration;
  static readonly composition = { methods: STEP_CLASSES, areFindings: isComparison };

  override get acceptsMissing(): boolean {
    return this.options.impute;
  }

  /** Each candidate answers for its own memory, and one that has too little is listed as failed. */
  protected override footprint({ X }: Training) {
    return { doubles: 2 * X.data.length };
  }

  protected learn(training: Training) {
    const { plan, data, watch } = this.#prepare(training);
    return this.#keep(training, runPlan(plan, data, watch));
  }

  /** Tries the candidates side by side, on as many workers as there are. */
  override async fitAsync(X: Rows, y?: ArrayLike<Label>, context: AsyncFitContext = {}): Promise<this> {
    const { pool, ...rest } = checkContext(context, ["pool"]);
    const training = this.startTraining(X, y, rest);
    const { plan, data, watch } = this.#prepare(training);
    const assignment = { activity: `Fitting ${this.name}`, data, classes: [this.constructor], ...watch, pool };
    return this.finishTraining(training, this.#keep(training, await runPlanAsync(plan, assignment)));
  }

  #prepare(training: Training) {
    const { samples, labels, classes, context, history } = training;
    const data = readLabelled(
      this,
      samples,
      Array.from(labels, (code) => classes[code]),
      context,
    );
    const chooser = new Chooser(data, this.options, (fraction, objective) => {
      while (history.length < Math.round(fraction * STEPS_OF_PROGRESS)) {
        training.report({ iteration: history.length + 1, maxIter: STEPS_OF_PROGRESS, objective });
      }
    });
    return { plan: chooser.plan(), data, watch: { signal: context.signal } };
  }

  #keep(training: Training, { members, findings, seconds, warnings }: Choice) {
    training.composite = { members, findings };
    training.warnings.push(...warnings);
    secondsOf.set(training.composite, seconds);
    return {};
  }

  protected classify(X: Matrix): Uint32Array {
    const codes = new Map(this.classes.map((label, code) => [label, code]));
    return Uint32Array.from(vote(this.#pipelines.map((member) => member.predict(X))), (label) => codes.get(label) ?? 0);
  }

  get comparison(): Comparison {
    const comparison = structuredClone(this.#composite.findings) as Comparison;
    const seconds = secondsOf.get(this.#composite);
    const results = comparison.results.map((result, i) => (seconds ? { ...result, seconds: seconds[i] } : result));
    return { ...comparison, results };
  }

  /** The fitted models that it kept, best first. Each can be used or saved by itself. */
  get members(): Pipeline[] {
    return this.#composite.members.map((steps) => new Pipeline(restoreSteps(steps, STEP_CLASSES)));
  }

  get #pipelines(): Pipeline[] {
    const pipelines = pipelinesOf.get(this.#composite) ?? this.members;
    pipelinesOf.set(this.#composite, pipelines);
    return pipelines;
  }

  get #composite(): Composite {
    return this.fitted.composite as Composite;
  }
}
