import { checkVariableCount } from "../limits.js";
import { arrayVariable } from "../variables/array-variable.js";
import type { Variable } from "../variables/variable.js";
import type { Hdf5File } from "./hdf5-file.js";
import { isText, numberTypeOf } from "./values.js";

export function datasetVariable(hdf5: Hdf5File, path: string): Variable {
  const type = hdf5.typeOf(path);
  const holds = numberTypeOf(type) ? "numbers" : isText(type) ? "texts" : "other";
  return arrayVariable(hdf5.file, {
    name: path,
    shape: type.shape ?? [],
    type: { numbers: "numeric", texts: "text", other: "neither numbers nor text" }[holds],
    holds,
    values: () => hdf5.numbers(path),
    texts: () => [...(hdf5.list(path) ?? [])].map(String),
  });
}

/** Every data set of a plain HDF5 file, named by its path. */
export function datasetVariables(hdf5: Hdf5File): Variable[] {
  const paths = hdf5.namesIn("/", { recursive: true });
  checkVariableCount(hdf5.file, paths.length);
  // pandas spreads a table over blocks, one for each type, and none of them is the samples.
  if (paths.some((path) => hdf5.kindOf(path) === "group" && hdf5.hasAttribute(path, "pandas_type"))) {
    throw hdf5.file.error('it is a pandas store. Export it with pd.read_hdf("data.h5").to_csv("data.csv").');
  }
  return paths.filter((path) => hdf5.kindOf(path) === "dataset").map((path) => datasetVariable(hdf5, path));
}
