import { type Command, Option } from "commander";
import type { Dataset, ReadOptions } from "../io/data/dataset.js";
import { isLabelFile, readDataset } from "../io/read-dataset.js";
import { repeated, usageError, wholeNumber } from "./flags.js";
import { addImageFlags } from "./images.js";
import { expectationOf } from "./model-notes.js";
import { note } from "./output.js";
import { type Expectation, isRange, readViews, type ViewedData } from "./views.js";

export type DataFlags = Omit<ReadOptions, "expect"> & { view?: string[] };

export function addDataFlags(command: Command, { views = true } = {}): Command {
  command
    .optionsGroup("Reading the data (what is left out is guessed):")
    .option("--label <column>", "the label column: a name, first, last, or a position from 1")
    .option("--no-label", "the file has no labels")
    .option("--ignore <column>", "pass over a column; may be repeated", repeated)
    .option("--categorical <column>", "read a column as categories; may be repeated", repeated)
    .option("--missing <text>", "what else stands for a missing value; may be repeated", repeated)
    .option("--header", "the first row names the columns")
    .option("--no-header", "the first row is data")
    .option("--delimiter <character>", "what separates the fields, or tab, or space")
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .option("--encoding <name>", "the text encoding, such as windows-1251")
    .option("--skip-lines <n>", "lines above the table", wholeNumber)
    .option("--x <variable>", "the variable with the samples, in a .mat, .npz or JSON file")
    .option("--y <variable>", "the variable with the labels, or an .npy file of them")
    .addOption(new Option("--samples <axis>", "where the samples lie in it").choices(["rows", "columns"]))
    .option("--sheet <name>", "the sheet of a workbook: a name, or a position from 1")
    .option("--first-index <n>", "whether a libsvm file counts its features from 0 or 1", wholeNumber);
  const view = "one view: a file, FILE:VARIABLE, or features such as 1-76; repeat it";
  if (views) command.option("--view <file-or-range>", view, repeated);
  const layout = new Option("--layout <kind>", "what the subfolders of an image folder are");
  return addImageFlags(command).addOption(layout.choices(["classes", "cameras"]));
}

export function readQuietly(path: string, flags: DataFlags, overrides: ReadOptions = {}): Promise<Dataset> {
  const { label, labelsOptional, ignore, categorical, missing, x, y, samples, size, color, layout } = flags;
  const { header, delimiter, decimal, encoding, skipLines, sheet, firstIndex } = flags;
  const columns = { label, labelsOptional, ignore, categorical, missing };
  const dialect = { header, delimiter, decimal, encoding, skipLines, sheet, firstIndex };
  return readDataset(path, { ...columns, ...dialect, x, y, samples, size, color, layout, ...overrides });
}

/** Reads a file, or its views, as the flags say, and tells the user each guess that was made. */
export async function readData(path: string | undefined, flags: DataFlags, expect?: Expectation): Promise<ViewedData> {
  const { label, labelsOptional, view } = flags;
  const read = async (file: string, overrides: ReadOptions) => {
    const dataset = await readQuietly(file, flags, overrides);
    for (const guess of dataset.notes) note(view === undefined ? guess : `${file}: ${guess}`);
    return dataset;
  };
  if (view === undefined) {
    if (path === undefined) throw usageError("Name a data file, or its views with --view.");
    return read(path, { expect });
  }
  const joined = await readViews(path, view, read, expect);
  if (joined.y.length > 0 || label === false || labelsOptional || expect !== undefined) return joined;
  throw usageError("None of the views seems to have labels. Name their column with --label.");
}

/** A second file with the columns of the first. If that came as several files, this one holds them side by side. */
export function readCompanion(path: string, flags: DataFlags, first: ViewedData): Promise<ViewedData> {
  const view = flags.view?.every(isRange) ? flags.view : undefined;
  // A file of labels belongs to the first file alone.
  const y = isLabelFile(flags.y) ? undefined : flags.y;
  return readData(path, { ...flags, view, y }, expectationOf(first));
}
