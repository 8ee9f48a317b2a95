import { type Command, Option } from "commander";
import type { Label } from "../core/labels.js";
import type { Dataset, ReadOptions } from "../io/data/dataset.js";
import { readDataset } from "../io/read-dataset.js";
import { repeated, wholeNumber } from "./flags.js";
import { note } from "./output.js";

export type DataFlags = Omit<ReadOptions, "expect">;

export function addDataFlags(command: Command): Command {
  return command
    .optionsGroup("Reading the data (what is left out is guessed):")
    .option("--label <column>", "the label column: a name, first, last, or a position from 1")
    .option("--no-label", "the file has no labels")
    .option("--ignore <column>", "pass over a column; may be repeated", repeated)
    .option("--header", "the first row names the columns")
    .option("--no-header", "the first row is data")
    .option("--delimiter <character>", "what separates the fields, or tab")
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .option("--encoding <name>", "the text encoding, such as windows-1251")
    .option("--skip-lines <n>", "lines above the table", wholeNumber)
    .option("--x <variable>", "the MATLAB variable with the samples")
    .option("--y <variable>", "the MATLAB variable with the labels")
    .addOption(new Option("--samples <axis>", "where the samples lie in it").choices(["rows", "columns"]));
}

/** Reads a file as the flags say, and tells the user each guess that was made. */
export async function readData(path: string, flags: DataFlags, expect?: ReadOptions["expect"]): Promise<Dataset> {
  const { label, labelsOptional, ignore, header, delimiter, decimal, encoding, skipLines, x, y, samples } = flags;
  const options = {
    label,
    labelsOptional,
    ignore,
    header,
    delimiter,
    decimal,
    encoding,
    skipLines,
    x,
    y,
    samples,
    expect,
  };
  const dataset = await readDataset(path, options);
  for (const guess of dataset.notes) note(guess);
  return dataset;
}

/** A file's labels as the model knows them. A file of only numerals is read as numbers, even if its sibling was not. */
export function spelledAs(known: readonly Label[], labels: readonly Label[]): Label[] {
  const byText = new Map(known.map((label) => [String(label), label]));
  return labels.map((label) => byText.get(String(label)) ?? label);
}

/** What a second file must hold to go with this one. */
export function columnsOf({ X, featureNames, labelName }: Dataset): ReadOptions["expect"] {
  return { features: X.cols, featureNames, labelName };
}
