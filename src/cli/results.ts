// What predict and transform put out, in the format that the name after -o asks for.
import type { Label } from "../core/labels.js";
import type { Matrix } from "../core/matrix.js";
import { toCsvLine } from "../io/data/write/csv.js";
import { encodeDataset } from "../io/data/write/encode-dataset.js";
import { labelsToNpy } from "../io/data/write/npy.js";
import { writeAtomically } from "../io/files.js";
import { formatToWrite } from "../io/write-dataset.js";
import type { Applied } from "../workflow/apply-model.js";
import { usageError } from "./flags.js";
import { note, printOrWrite } from "./output.js";
import { writeOutput } from "./streams.js";

interface Flags {
  readonly json?: boolean;
  readonly output?: string;
  readonly details?: boolean;
}

/** The rows that a result is for. */
interface Source {
  readonly y: readonly Label[];
  readonly files?: readonly string[];
}

function detailsOf({ ids, predictions, labels, probabilities, classes = [], typicality }: Applied): Label[][] {
  const rows = ids.map((id, row) => [
    id,
    predictions[row],
    ...(labels ? [labels[row]] : []),
    ...[...(probabilities?.[row] ?? []), ...(typicality ? [typicality[row]] : [])].map((share) =>
      Number(share.toPrecision(4)),
    ),
  ]);
  const shares = [...classes.map((label) => `p(${label})`), ...(typicality ? ["typicality"] : [])];
  return [["id", "prediction", ...(labels ? ["label"] : []), ...shares], ...rows];
}

export async function putPredictions(applied: Applied, { files }: Source, flags: Flags): Promise<void> {
  const { predictions, ids, labels, classes, probabilities, typicality, warnings } = applied;
  const { json, output, details } = flags;
  const format = json ? "json" : formatToWrite(output ?? "");
  if (format === "json") {
    return printOrWrite(
      JSON.stringify({
        predictions,
        files,
        ids,
        ...(details && { labels, classes, probabilities }),
        typicality,
        warnings,
      }),
      output,
    );
  }
  if (details && (format === "npy" || format === "npz"))
    throw usageError("--details gives a table. Write it to a .csv, .tsv or .json file.");
  if (format === "npz") throw usageError("Predictions are a single array. Write them to an .npy file.");
  if (format === "npy" && output) return writeAtomically(output, labelsToNpy(predictions));
  const rows = details ? detailsOf(applied) : predictions.map((label, row) => (files ? [files[row], label] : [label]));
  return printOrWrite(rows.map((row) => toCsvLine(row, format === "tsv" ? "\t" : ",")).join("\n"), output);
}

/** The labels come along, so that the output is itself a data file. */
export async function putTransformed(X: Matrix, { y, files }: Source, { json, output }: Flags): Promise<void> {
  if (json) return printOrWrite(JSON.stringify({ transformed: X.toArray(), files }), output);
  const format = formatToWrite(output ?? "");
  const featureNames = Array.from({ length: X.cols }, (_, column) => `z${column + 1}`);
  const bytes = encodeDataset({ X, y, featureNames }, format);
  if (output === undefined) writeOutput(bytes);
  else await writeAtomically(output, bytes);
  if (format === "npy" && y.length > 0) note("An .npy file has no room for the labels. An .npz file keeps them.");
}
