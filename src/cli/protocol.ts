// From --folds, --train-per-class, --splits and --test to the rows that a model is trained and tested on.
import { type Command, Option } from "commander";
import type { FitContext } from "../core/contract.js";
import { count, messageOf, SubspaceError, show } from "../core/errors.js";
import type { Label } from "../core/labels.js";
import { Matrix } from "../core/matrix.js";
import { perClassSplits, type Split, splitTrainingOn, stratifiedKFold } from "../evaluation/splits.js";
import type { Categories } from "../io/data/dataset.js";
import { readText } from "../io/read-dataset.js";
import type { ImageShape } from "../preprocessing/image-shape.js";
import { type ContextFlags, readContext } from "./context.js";
import { type DataFlags, readCompanion, readData, spelledAs } from "./data.js";
import { usageError, wholeNumber } from "./flags.js";

export interface ProtocolFlags extends DataFlags, ContextFlags {
  folds?: number;
  trainPerClass?: number;
  repeats?: number;
  splits?: string;
  test?: string;
  seed: number;
}

export interface Protocol {
  readonly X: Matrix;
  readonly y: readonly Label[];
  readonly splits: readonly Split[];
  readonly description: string;
  readonly context: FitContext & { readonly target?: Matrix };
  readonly imageShape?: ImageShape;
  readonly categories?: Categories;
}

export function addProtocolFlags(command: Command): Command {
  const ways = [
    new Option("--folds <k>", "stratified cross-validation (the default, with 5 folds)").argParser(wholeNumber),
    new Option("--train-per-class <k>", "train on k random rows of each class").argParser(wholeNumber),
    new Option("--splits <file>", 'JSON with fixed training rows, from 0: { "train": [[0, 1, 5], ...] }'),
    new Option("--test <file>", "train on all the data and test on this file"),
  ];
  command.optionsGroup("The splits (choose one way):");
  for (const way of ways) {
    command.addOption(way.conflicts(ways.filter((other) => other !== way).map((other) => other.attributeName())));
  }
  return command.option("--repeats <r>", "how many --train-per-class splits (default: 10)", wholeNumber);
}

async function readSplits(path: string, rows: number): Promise<Split[]> {
  const text = await readText(path);
  try {
    const file: { rows?: unknown; train?: unknown } | null = JSON.parse(text);
    const lists = file?.train;
    if (!Array.isArray(lists) || lists.length === 0 || !lists.every(Array.isArray)) {
      throw new Error('It must hold { "train": [[rows of one split], ...] }.');
    }
    if ((file?.rows ?? rows) !== rows) throw new Error(`Its "rows" is ${show(file?.rows)}, but the data has ${rows}.`);
    return lists.map((train) => splitTrainingOn(train, rows));
  } catch (cause) {
    throw new SubspaceError("INVALID_DATA_FILE", `Cannot use the splits in ${path}. ${messageOf(cause)}`, { cause });
  }
}

export async function readProtocol(path: string | undefined, flags: ProtocolFlags): Promise<Protocol> {
  const { folds, trainPerClass, repeats, seed } = flags;
  if (repeats !== undefined && trainPerClass === undefined) throw usageError("--repeats goes with --train-per-class.");
  if (flags.label === false) throw usageError("A model cannot be scored without labels.");
  const dataset = await readData(path, flags);
  const { X, y, imageShape, categories } = dataset;
  const context = await readContext(dataset, flags);

  if (flags.test !== undefined) {
    const test = await readCompanion(flags.test, flags, dataset);
    if (test.y.length === 0)
      throw new SubspaceError("INVALID_DATA_FILE", `${flags.test} has no labels to score against.`);
    const both = new Matrix(X.rows + test.X.rows, X.cols);
    both.data.set(X.data);
    both.data.set(test.X.data, X.data.length);
    const splits = [splitTrainingOn([...y.keys()], both.rows)];
    // The test rows' domains are never read.
    const domains = context.domains && [...Array.from(context.domains), ...test.y.map(() => 0)];
    return {
      context: { ...context, domains },
      imageShape,
      categories,
      X: both,
      y: [...y, ...spelledAs(y, test.y)],
      splits,
      description: `${count(test.X.rows, "test row")}`,
    };
  }
  if (flags.splits !== undefined) {
    const splits = await readSplits(flags.splits, X.rows);
    return { X, y, splits, context, imageShape, categories, description: count(splits.length, "fixed split") };
  }
  if (trainPerClass !== undefined) {
    const splits = perClassSplits(y, { trainPerClass, repeats, seed });
    return {
      X,
      y,
      splits,
      context,
      imageShape,
      categories,
      description: `${count(splits.length, "split")}, ${trainPerClass} of each class to train`,
    };
  }
  const splits = stratifiedKFold(y, { folds, seed });
  return { X, y, splits, context, imageShape, categories, description: count(splits.length, "fold") };
}
