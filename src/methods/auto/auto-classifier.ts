import { structuredClone } from "../../backend/globals.js";
import { type AsyncFitContext, type Declaration, ON_SPLIT } from "../../core/contract.js";
import { SubspaceError, show, suggestion } from "../../core/errors.js";
import { restoreSteps, type StateOf } from "../../core/estimator.js";
import type { Composite } from "../../core/fitted.js";
import type { Label } from "../../core/labels.js";
import { Matrix } from "../../core/matrix.js";
import { alsoAuto, boolean, integer, nullable, number, type Option } from "../../core/options.js";
import { Pipeline } from "../../core/pipeline.js";
import type { Watch } from "../../core/progress.js";
import { checkContext, type Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { scoringOption } from "../../evaluation/class-scores.js";
import type { LabelledData } from "../../evaluation/labelled-data.js";
import type { FitsOnSplit, Outcome, Trial } from "../../evaluation/trial.js";
import { imageShape } from "../image/image-shape.js";
import { columnList } from "../preprocessing/column-list.js";
import { seed } from "../shared/common-options.js";
import { CalibratedClassifier } from "./calibrated-classifier.js";
import { STEP_CLASSES } from "./candidates.js";
import { areFindings, type Comparison, type Findings } from "./comparison.js";
import { average, softmax } from "./evidence.js";
import { FAMILIES, nameOf } from "./families.js";
import { fitOnSplit } from "./fit-on-split.js";
import { type Choice, NestedFit } from "./nested-fit.js";
import { USUAL_FOLDS } from "./partition.js";
import { type Reference, typicalityOf, typicalityState } from "./typicality.js";
import { voteProbabilities } from "./vote.js";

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
  summary: "Tries the representations, methods and options that suit the data, and averages the best.",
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
      doc: "The share of rows held out for testing; of few rows, each share in turn. The final model learns from all.",
    }),
    folds: integer({ default: USUAL_FOLDS, min: 2, doc: "The folds on which the training rows rank the candidates." }),
    repeats: nullable(
      integer({
        min: 1,
        max: 100,
        doc: "How often they are folded. By default once for the choice, and up to 3 times for `results`.",
      }),
    ),
    maxVoters: integer({ default: 5, min: 1, doc: "The most models that are averaged. 1 keeps a single one." }),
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
  state: typicalityState,
} satisfies Declaration;

// Beside the fit and not in it: times differ from run to run, and pipelines are not plain data.
const secondsOf = new WeakMap<Composite, readonly number[]>();
const pipelinesOf = new WeakMap<Composite, Pipeline[]>();

/**
 * A classifier that chooses itself. `comparison` tells how each method did, and how well the choice does on test
 * samples, not used for model selection. `history` holds the leader's score at each per cent of the work.
 *
 * @example new AutoClassifier().fit(X, y).predictProba(X)
 */
export class AutoClassifier extends CalibratedClassifier<typeof declaration> implements FitsOnSplit {
  static readonly declaration = declaration;
  static readonly composition = { methods: STEP_CLASSES, areFindings };

  override get acceptsMissing(): boolean {
    return this.options.impute;
  }

  /** Each candidate answers for its own memory, and one that has too little is listed as failed. */
  protected override footprint({ X }: Training) {
    return { doubles: 2 * X.data.length };
  }

  protected learn(training: Training) {
    return this.#keep(training, new NestedFit(this, training).run());
  }

  /** Makes the final choice and those that are tested side by side, on as many workers as there are. */
  override async fitAsync(X: Rows, y?: ArrayLike<Label>, context: AsyncFitContext = {}): Promise<this> {
    const { pool, ...rest } = checkContext(context, ["pool"]);
    const training = this.startTraining(X, y, rest);
    return this.finishTraining(training, this.#keep(training, await new NestedFit(this, training).runAsync(pool)));
  }

  /** Whoever asks for a trial tests the choice themselves, so no rows are held out. */
  [ON_SPLIT](trial: Trial, data: LabelledData, watch: Watch): Outcome[] {
    return fitOnSplit(this, trial, data, watch);
  }

  #keep(training: Training, { composite, state, timings, warnings }: Choice): StateOf<typeof declaration> {
    training.composite = composite;
    training.warnings.push(...warnings);
    secondsOf.set(composite, timings);
    return state;
  }

  get comparison(): Comparison {
    const { sharpness: _, ...comparison } = structuredClone(this.#composite.findings) as Findings;
    const seconds = secondsOf.get(this.#composite);
    const results = comparison.results.map((result, i) => (seconds ? { ...result, seconds: seconds[i] } : result));
    return { ...comparison, results };
  }

  /** The fitted models that it kept, heaviest first. Each can be used or saved by itself. */
  get members(): Pipeline[] {
    return this.#composite.members.map((steps) => new Pipeline(restoreSteps(steps, STEP_CLASSES)));
  }

  /**
   * For each row, the share of held-out training rows that were less typical. Near 0, the row is unlike every class:
   * refusing at or below 0.1 refuses about a tenth of the rows that do belong to one.
   */
  typicality(X: Rows): number[] {
    const [rows, { state }] = [this.checkRows(X), this];
    if (Object.keys(typicalityState).some((name) => Object(state)[name] === undefined)) {
      const reason = "This AutoClassifier comes from an older model file, which has no record of held-out rows";
      throw new SubspaceError("UNSUPPORTED", `${reason}. Fit it again to tell typical rows from strangers.`);
    }
    return typicalityOf(rows, this.probabilities(rows), state as Reference);
  }

  protected probabilities(X: Matrix): Matrix {
    const { weights, sharpness, holdout, results } = this.#composite.findings as Findings;
    if (weights === undefined || sharpness === undefined) {
      const votes = this.#pipelines.map((member) => member.predict(X));
      return Matrix.from(voteProbabilities(votes, this.classes, holdout?.accuracy ?? results[0].accuracy.mean));
    }
    const each = this.#pipelines.map((member, k) => softmax(member.decisionFunction(X), sharpness[k]));
    return average(each, weights);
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
