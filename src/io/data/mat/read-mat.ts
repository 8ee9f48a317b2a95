import type { Matrix } from "../../../core/matrix.js";
import type { DataFile } from "../data-file.js";
import type { Draft } from "../dataset.js";
import type { Variable } from "../variables/variable.js";
import { variablesToDataset } from "../variables/variables-to-dataset.js";
import { readStrings, readTransposed } from "./contents.js";
import { type Description, listVariables } from "./variables.js";

/** Logical arrays count as numbers. Texts are the rows of a char matrix, or the cells of a vector. */
function contentOf({ kind, dims }: Description): Pick<Variable, "holds" | "dims"> {
  if (dims.length !== 2 || dims.includes(0)) return { holds: "other", dims };
  if (kind === "numeric" || kind === "sparse") return { holds: "numbers", dims };
  if (kind === "char") return { holds: "texts", dims: [dims[0], 1] };
  if (kind === "cell" && dims.includes(1)) return { holds: "texts", dims: [dims[0] * dims[1], 1] };
  return { holds: "other", dims };
}

/** A variable of any version of the format. Texts are read once, as a cell array can be long. */
export function toVariable(variable: Description, transpose: () => Matrix, strings: Variable["texts"]): Variable {
  const { name, kind, dims } = variable;
  let texts: string[] | undefined;
  return {
    name,
    description: `${name} (${`${dims.join("×")} ${kind}`.trim()})`,
    ...contentOf(variable),
    numbers: () => ({ matrix: transpose(), transposed: true }),
    texts: () => (texts ??= strings()),
  };
}

export function readMat(file: DataFile): Draft {
  const variables = listVariables(file).map((variable) =>
    toVariable(
      variable,
      () => readTransposed(file, variable),
      () => readStrings(file, variable),
    ),
  );
  return variablesToDataset(file, variables, 1);
}
