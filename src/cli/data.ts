import { type Command, Option } from "commander";
import { SubspaceError } from "../core/errors.js";
import type { AnnotatedDataset, Dataset, ReadOptions } from "../io/data/dataset.js";
import { READ_OPTION_NAMES } from "../io/data/read-options.js";
import { isLabelFile, readDataset } from "../io/read-dataset.js";
import { isRange, readViews } from "../io/read-views.js";
import { expectationOf } from "../workflow/model-notes.js";
import { repeated, usageError, wholeNumber } from "./flags.js";
import { addImageFlags } from "./images.js";
import { note } from "./output.js";

export type DataFlags = Omit<ReadOptions, "expect" | "labels"> & { labels?: string; view?: string[] };
type Expectation = ReadOptions["expect"];

const commaSeparated = (text: string, earlier: string[] = []) => [
  ...earlier,
  ...text.split(",").map((item) => item.trim()),
];

export function addDataFlags(command: Command, { views = true } = {}): Command {
  command
    .optionsGroup("Reading the data (what is left out is guessed):")
    .option("--label <column>", "the label column: a name, first, last, or a position from 1; for a flat folder, name")
    .option("--no-label", "the file has no labels")
    .option("--labels <file>", "a list of labels, a sample sheet, a .cls file, or another sheet of the workbook")
    .addOption(new Option("--samples <axis>", "where the samples lie").choices(["rows", "columns"]))
    .option("--id <column>", "the column that names the samples")
    .option("--classes <a,b>", "keep only the samples of these classes", commaSeparated)
    .option("--features <first:last>", "the features are these columns; the others describe the samples")
    .option("--ignore <column>", "pass over a column; may be repeated", repeated)
    .option("--categorical <column>", "read a column as categories; may be repeated", repeated)
    .option("--missing <text>", "what else stands for a missing value; may be repeated", repeated)
    .option("--not-missing <label>", "a label, such as NA, that is a class; may be repeated", repeated)
    .option("--header", "the first row names the columns")
    .option("--no-header", "the first row is data")
    .option("--delimiter <character>", "what separates the fields, or tab, or space")
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .option("--encoding <name>", "the text encoding, such as windows-1251")
    .option("--skip-lines <n>", "lines above the table", wholeNumber)
    .option("--x <variable>", "the variable with the samples, in a .mat, .npz or JSON file")
    .option("--y <variable>", "the variable with the labels, or an .npy file of them")
    .option("--sheet <name>", "the sheet of a workbook: a name, or a position from 1")
    .option("--first-index <n>", "whether a libsvm file counts its features from 0 or 1", wholeNumber);
  const view = "one view: a file, FILE:VARIABLE, or features such as 1-76; repeat it";
  if (views) command.option("--view <file-or-range>", view, repeated);
  const layout = new Option("--layout <kind>", "what the subfolders of an image folder are");
  return addImageFlags(command).addOption(layout.choices(["classes", "cameras"]));
}

/** Reads a file, or its views, as the flags say. */
export function readQuietly(
  path: string | undefined,
  flags: DataFlags,
  expect?: Expectation,
): Promise<AnnotatedDataset> {
  const given = Object.entries(flags).filter(([name]) => READ_OPTION_NAMES.includes(name));
  const options: ReadOptions = { ...Object.fromEntries(given), expect };
  if (flags.view !== undefined) return readViews(path === undefined ? flags.view : [path, ...flags.view], options);
  if (path === undefined) throw usageError("Name a data file, or its views with --view.");
  return readDataset(path, options);
}

/** `readQuietly`, which also tells the user each guess that was made. */
export async function readData(
  path: string | undefined,
  flags: DataFlags,
  expect?: Expectation,
): Promise<AnnotatedDataset> {
  const dataset = await readQuietly(path, flags, expect);
  for (const guess of dataset.notes) if (!dataset.warnings.includes(guess)) note(guess);
  return dataset;
}

/** A second file with the columns of the first. If that came as several files, this one holds them side by side. */
export async function readCompanion(path: string, flags: DataFlags, first: Dataset): Promise<AnnotatedDataset> {
  const view = flags.view?.every(isRange) ? flags.view : undefined;
  // A list of labels belongs to the first file alone, but a sample sheet may name the samples of both.
  const own = { ...flags, view, y: isLabelFile(flags.y) ? undefined : flags.y };
  const expect = expectationOf(first);
  if (first.reading?.joinedBy === "id") {
    try {
      return await readData(path, own, expect);
    } catch (error) {
      if (!(error instanceof SubspaceError && error.code === "SHAPE_MISMATCH")) throw error;
    }
  }
  return readData(path, flags.labels === undefined ? own : { ...own, labels: undefined, label: undefined }, expect);
}
