// What is settled about a data set once, however many models are then fitted to it.
import type { FitContext } from "../core/contract.js";
import type { Label } from "../core/labels.js";
import type { Matrix } from "../core/matrix.js";
import { contextOfRows, pick } from "../evaluation/labelled-data.js";
import type { Dataset } from "../io/data/dataset.js";
import type { ModelNotes } from "../io/model/format.js";
import type { Cleaning } from "../methods/preprocessing/cleaning.js";
import { type Audit, type AuditOptions, auditDataset, auditFeatures } from "./audit/audit-dataset.js";
import { checkDataset } from "./checks.js";
import { cleaningOf, describeCleaning } from "./cleaning.js";
import { notesOf } from "./model-notes.js";

export interface PrepareOptions extends AuditOptions {
  /** In place of the data set's own. */
  readonly domains?: ArrayLike<Label>;
  /** For a transfer method: unlabelled rows like those that it will be used on. */
  readonly target?: Matrix;
  /** The data set's test part will be scored, so it is audited and cleaned too. */
  readonly useTest?: boolean;
  /** `false` if no rows will be held out, as in clustering. Related samples are then not looked for. */
  readonly isSplit?: boolean;
}

/** The arguments of a fit. */
interface FitRows {
  readonly X: Matrix;
  readonly y: readonly Label[];
  readonly context: Pick<FitContext, "domains" | "groups" | "viewWidths"> & { readonly target?: Matrix };
}

export interface PreparedData extends FitRows {
  readonly dataset: Dataset;
  readonly cleaning: Cleaning;
  readonly audit: Audit;
  /** What a model of this data is saved with. */
  readonly notes: ModelNotes;
  /** What is done to the data, in words. */
  readonly remarks: string[];
}

/** Audits a data set, and finds the cleaning that it needs. The context has the groups to split by. */
export function prepareData(dataset: Dataset, options: PrepareOptions = {}): PreparedData {
  const { X, y, viewWidths } = checkDataset(dataset, "prepareData");
  const { domains = dataset.domains, target, useTest, isSplit = true } = options;
  const test = useTest ? dataset.test : undefined;
  const audit = isSplit ? auditDataset({ ...dataset, test }, options) : auditFeatures(dataset);
  const cleaning = cleaningOf(dataset, target, test?.X);
  // AutoClassifier keeps identical rows together by itself, unless each row has a group of its own.
  const apart = options.groups === false && options.nested ? [...y.keys()] : undefined;
  return {
    dataset,
    X,
    y,
    context: { viewWidths, domains, target, groups: audit.groups ?? apart },
    cleaning,
    audit,
    notes: notesOf(dataset),
    remarks: [...audit.notes, ...describeCleaning(cleaning, dataset)],
  };
}

/** Some of the rows, or all. */
export function rowsOf({ X, y, context }: FitRows, rows: readonly number[] | undefined): FitRows {
  return rows ? { X: X.selectRows(rows), y: pick(y, rows), context: contextOfRows(context, rows) } : { X, y, context };
}
