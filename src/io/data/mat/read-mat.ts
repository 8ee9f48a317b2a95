import type { DataFile } from "../data-file.js";
import type { Dataset } from "../dataset.js";
import type { Variable } from "../variables/variable.js";
import { variablesToDataset } from "../variables/variables-to-dataset.js";
import { readStrings, readTransposed } from "./contents.js";
import { listVariables, type MatVariable } from "./variables.js";

/** Logical arrays count as numbers. Texts are the rows of a char matrix, or the cells of a vector. */
function contentOf({ kind, dims }: MatVariable): Pick<Variable, "holds" | "dims"> {
  if (dims.length !== 2 || dims.includes(0)) return { holds: "other", dims };
  if (kind === "numeric" || kind === "sparse") return { holds: "numbers", dims };
  if (kind === "char") return { holds: "texts", dims: [dims[0], 1] };
  if (kind === "cell" && dims.includes(1)) return { holds: "texts", dims: [dims[0] * dims[1], 1] };
  return { holds: "other", dims };
}

export function readMat(file: DataFile): Dataset {
  const variables = listVariables(file).map((variable): Variable => {
    const { name, kind, dims } = variable;
    return {
      name,
      description: `${name} (${`${dims.join("×")} ${kind}`.trim()})`,
      ...contentOf(variable),
      numbers: () => ({ matrix: readTransposed(file, variable), transposed: true }),
      texts: () => readStrings(file, variable),
    };
  });
  return variablesToDataset(file, variables, 1);
}
