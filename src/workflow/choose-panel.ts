// The fewest features that classify as well as any, and a score that allows for having chosen them.
import { count, SubspaceError, show } from "../core/errors.js";
import { Matrix } from "../core/matrix.js";
import { boolean, integer, nullable, type OptionValues, resolveOptions } from "../core/options.js";
import type { Pipeline } from "../core/pipeline.js";
import type { Watch } from "../core/progress.js";
import { describeModel, specOf } from "../core/spec.js";
import type { Scoring } from "../evaluation/class-scores.js";
import { checkDesign } from "../evaluation/design-checks.js";
import type { Holdout } from "../evaluation/holdout.js";
import { type LabelledData, pick } from "../evaluation/labelled-data.js";
import { checkSplits, type Split } from "../evaluation/splits.js";
import type { ValidationOptions } from "../evaluation/validation.js";
import type { SavedModel } from "../io/model/format.js";
import { AutoClassifier } from "../methods/auto/auto-classifier.js";
import { estimateFrom } from "../methods/auto/estimate.js";
import { holdoutSplits, sortedRows } from "../methods/auto/partition.js";
import { SelectFeatures } from "../methods/auto/select-features.js";
import { Imputer } from "../methods/preprocessing/imputer.js";
import { LogTransformer } from "../methods/preprocessing/log-transformer.js";
import { requireLabels } from "./checks.js";
import { featureName } from "./cleaning.js";
import { notesOfColumns } from "./model-notes.js";
import { PanelSearch, type PanelSize } from "./panel-search.js";
import type { PreparedData } from "./prepare-data.js";
import { type FeatureTest, testFeatures } from "./test-features.js";

export interface PanelFeature extends FeatureTest {
  /** The share of the folds whose own panel of this size had it. */
  readonly frequency: number;
}

export interface Panel {
  readonly size: number;
  /** Cross-validated. The size was picked from these scores, so its own is a little high: report `holdout`. */
  readonly sizes: readonly PanelSize[];
  readonly scoring: Scoring;
  /** All of them, best first. The panel is the first `size`. */
  readonly features: readonly PanelFeature[];
  /** With the size and the features chosen again without each test row. Null if no rows were held out. */
  readonly holdout: Holdout | null;
  readonly logarithms: boolean;
  /** "fTest", or the selector's name. */
  readonly rankedBy: string;
  /** Of the model, such as "StandardScaler → LDA". */
  readonly description: string;
  readonly folds: number;
  readonly repeats: number;
}

export interface ChosenPanel extends SavedModel<Pipeline> {
  readonly panel: Panel;
  /** What could make its score untrue. Show these beside any figure. */
  readonly warnings: string[];
  readonly remarks: string[];
}

const { scoring, holdout, folds, repeats, seed } = AutoClassifier.declaration.options;
const OPTIONS = {
  size: nullable(integer({ min: 1, doc: "How many features, if that is not to be chosen." })),
  logarithms: boolean({ default: false, doc: "Rank, test and classify the logarithms of the values." }),
  by: SelectFeatures.declaration.options.by,
  ...{ scoring, holdout, folds, repeats, seed },
};

export interface PanelOptions extends Partial<OptionValues<typeof OPTIONS>>, Pick<Watch, "signal"> {
  /** In place of `holdout`: the rows to choose on, and those to test on. */
  readonly split?: Split;
  /** Called as each choice of a panel ends. */
  readonly onSplit?: ValidationOptions["onSplit"];
}

/** Gaps stay gaps, and codes stay codes. */
function logarithmsOf(X: Matrix, { dataset, cleaning }: PreparedData): Matrix {
  const at = X.data.findIndex((value) => value < 0);
  if (at >= 0) {
    const name = show(featureName(dataset, at % X.cols));
    throw new SubspaceError("INVALID_OPTION", `There is no logarithm of ${X.data[at]}, which ${name} has (--log).`);
  }
  const logs = new LogTransformer().fitTransform(new Imputer().fitTransform(X)).data;
  const codes = new Set(cleaning.categorical);
  const values = X.data.map((value, k) => (Number.isNaN(value) || codes.has(k % X.cols) ? value : logs[k]));
  return new Matrix(X.rows, X.cols, values);
}

function testsOn(rows: readonly number[], { X, y, groups }: LabelledData, data: PreparedData, logarithms: boolean) {
  const values = X.selectRows(rows);
  return testFeatures({
    ...data.dataset,
    X: logarithms ? logarithmsOf(values, data) : values,
    y: pick(y, rows),
    groups: groups && pick(groups, rows),
  });
}

/**
 * Finds a panel of features, and fits a model that needs only those. `writeModel` takes the result.
 *
 * @example const { panel } = choosePanel(prepareData(dataset, { nested: true }));
 */
export function choosePanel(data: PreparedData, { split, signal, onSplit, ...given }: PanelOptions = {}): ChosenPanel {
  if (data?.audit === undefined)
    throw new SubspaceError("INVALID_INPUT", "choosePanel takes what prepareData gives for a data set.");
  const { X, y, dataset, cleaning, audit } = data;
  const { size: wanted, by, ...options } = resolveOptions("choosePanel", OPTIONS, given);
  requireLabels(dataset, "Choosing a panel");
  if ((wanted ?? 0) > X.cols)
    throw new SubspaceError(
      "INVALID_OPTION",
      `A panel of ${wanted} cannot be chosen from ${count(X.cols, "feature")}.`,
    );
  const design = checkDesign({ X, y, groups: data.context.groups && Array.from(data.context.groups) });
  const rows = { X, y, groups: design.groups };
  const splits = split ? checkSplits([split], X.rows) : holdoutSplits(rows, options);
  const train = sortedRows(rows, split?.train);
  const tests = testsOn(train, rows, data, options.logarithms);

  const selector = new SelectFeatures({ by });
  const search = new PanelSearch(rows, { ...options, selector, cleaning, size: wanted ?? undefined, signal });
  let done = 0;
  const choose = (some: readonly number[]) => {
    const choice = { ...search.chooseSize(some), order: search.rank(some) };
    onSplit?.({ done: ++done, total: split ? 1 : splits.length + 1 });
    return { ...choice, columns: choice.order.slice(0, choice.size) };
  };
  const final = choose(train);
  const outcomes = splits.map((each) => search.test((split ? final : choose(each.train)).columns, each));

  const { size, sizes, rankings, order, columns } = final;
  const model = search.modelFor(columns).fit(X.selectColumns(columns).selectRows(train), pick(y, train));
  const estimate = estimateFrom(rows, model.classes, splits, outcomes);
  const chosen = new Float64Array(X.cols);
  for (const ranking of rankings) for (const column of ranking.slice(0, size)) chosen[column]++;
  const ofFit = audit.separate([...design.warnings, ...estimate.warnings, ...model.warnings]);
  const isLargest = wanted === null && size === sizes.at(-1)?.size && size < X.cols;
  return {
    model,
    notes: notesOfColumns({ ...dataset, X: X.selectRows(train) }, columns),
    panel: {
      size,
      sizes,
      scoring: options.scoring,
      features: order.map((column) => ({ ...tests[column], frequency: chosen[column] / rankings.length })),
      holdout: estimate.holdout,
      logarithms: options.logarithms,
      rankedBy: Object(by).method ?? by,
      description: describeModel(model.steps.map(specOf)),
      folds: final.folds,
      repeats: Math.ceil(rankings.length / final.folds),
    },
    warnings: [...audit.warnings, ...ofFit.warnings],
    remarks: [
      ...ofFit.remarks,
      ...(isLargest ? [`Panels of more than ${size} features were not tried, and may do better.`] : []),
    ],
  };
}
