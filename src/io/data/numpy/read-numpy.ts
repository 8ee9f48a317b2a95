import type { Label } from "../../../core/labels.js";
import type { DataFile } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { checkVariableCount } from "../limits.js";
import { listZip } from "../packed/zip.js";
import { tableToDataset } from "../table/table-to-dataset.js";
import { checkNoLabelMissing, readLabels } from "../variables/labels.js";
import type { Orientation } from "../variables/variable.js";
import { variablesToDataset } from "../variables/variables-to-dataset.js";
import { type NpyVariable, npyVariable } from "./array.js";
import { MAX_HEADER_BYTES } from "./header.js";

const NAME = "the array";

const onlyArray = (file: DataFile) => npyVariable(file, NAME, file.bytes, () => file);

export function readNpz(file: DataFile): Draft {
  const entries = listZip(file);
  checkVariableCount(file, entries.length);
  const variables = entries.map(({ name, peek, unpack }) =>
    npyVariable(file, name.replace(/\.npy$/, ""), peek(MAX_HEADER_BYTES), () => file.holding(unpack())),
  );
  // Its variable "data" is only the entries that are not zero, and must not pass for the samples.
  if (["format", "shape", "data"].every((part) => variables.some(({ name }) => name === part))) {
    throw file.error(
      "it is a SciPy sparse matrix. Save it with np.savez(file, X=matrix.toarray(), y=y), or as libsvm text.",
    );
  }
  return variablesToDataset(file, variables, 0);
}

/** A single array is the samples alone, or a table without a header that has the labels in one of its columns. */
export function readNpy(file: DataFile): Draft {
  const array = onlyArray(file);
  if (array.holds !== "numbers") throw file.error(`${array.description} is not a matrix of real numbers.`);
  const { label, ignore = [], categorical = [], missing = [], expect, samples, labelsOptional } = file.options;
  const allFeatures = label === false || (label === undefined && expect && array.dims[1] !== expect.features + 1);
  const hasColumnRules =
    ignore.length + categorical.length + missing.length > 0 || expect?.categories || expect?.places?.ignored.length;
  if (allFeatures && !hasColumnRules) {
    return variablesToDataset(file.with({ x: NAME, label: false }), [array], 0);
  }
  const dataset = readAsTable(
    file.with({ labelsOptional: label === undefined && !expect, samples: "rows" }, "row"),
    array,
    samples,
  );
  if (dataset.y.length > 0 || label === false || expect || labelsOptional) return dataset;
  throw file.error(
    "no column looks like labels. Name their column with --label, or their own file with --labels FILE.",
  );
}

function readAsTable(file: DataFile, array: NpyVariable, orientation: Orientation = "rows"): Draft {
  const numbers = array.values();
  return tableToDataset(file, {
    width: array.dims[orientation === "rows" ? 1 : 0],
    names: undefined,
    decimal: ".",
    forEachRow(visit) {
      numbers.forEachSample(orientation, (values, row) => {
        const numberAt = (index: number) => (Number.isFinite(values[index]) ? values[index] : Number.NaN);
        visit({ at: (index) => String(values[index]), numberAt }, row + 1);
      });
    },
  });
}

/** The labels in an .npy file of their own. */
export function readNpyLabels(file: DataFile): Label[] {
  const variable = onlyArray(file);
  const y = readLabels(variable, 0);
  if (!y) throw file.error(`${variable.description} is not a vector of labels or a one-hot matrix.`);
  checkNoLabelMissing(file, { variable, y });
  return y;
}
