// MATLAB v7.3 keeps each variable at the top of an HDF5 file, with its dimensions reversed and its class in an attribute.
import { Matrix } from "../../../core/matrix.js";
import { checkCharacterCount, checkValueCount, checkVariableCount } from "../limits.js";
import { joinCharRows } from "../mat/contents.js";
import { toVariable } from "../mat/read-mat.js";
import type { Description } from "../mat/variables.js";
import { characterOf } from "../number-types.js";
import { toDense } from "../sparse.js";
import type { Variable } from "../variables/variable.js";
import type { Hdf5File } from "./hdf5-file.js";
import { CLASSES, numberTypeOf } from "./values.js";

/** The group that holds the contents of all cells. */
const CELLS = "#refs#";
const NUMERIC_CLASSES = /^(double|single|logical|u?int\d+)$/;

function describe(hdf5: Hdf5File, name: string): Description {
  const [matlabClass = "double"] = hdf5.attribute(name, "MATLAB_class");
  if (hdf5.kindOf(name) === "group") {
    const [rows] = hdf5.attribute(name, "MATLAB_sparse");
    if (rows === undefined) return { name, kind: matlabClass === "struct" ? "struct" : "object", dims: [] };
    const isComplex = hdf5.kindOf(`${name}/data`) && !numberTypeOf(hdf5.typeOf(`${name}/data`));
    const dims = [Number(rows), Math.max(0, hdf5.typeOf(`${name}/jc`).total_size - 1)];
    return { name, kind: isComplex ? "complex" : "sparse", dims };
  }
  const type = hdf5.typeOf(name);
  // An empty array holds its own dimensions.
  const dims = hdf5.attribute(name, "MATLAB_empty")[0] ? [0, 0] : (type.shape?.toReversed() ?? []);
  if (matlabClass === "char" || matlabClass === "cell" || matlabClass === "struct") {
    return { name, kind: matlabClass, dims };
  }
  if (!NUMERIC_CLASSES.test(String(matlabClass))) return { name, kind: "object", dims: [] };
  return { name, kind: type.type === CLASSES.compound ? "complex" : "numeric", dims };
}

function readTransposed(hdf5: Hdf5File, { name, kind, dims: [rows, cols] }: Description): Matrix {
  checkValueCount(hdf5.file, rows, cols);
  if (kind !== "sparse") return new Matrix(cols, rows, hdf5.numbers(name));
  // A matrix of zeros has only the starts.
  const [starts, indices, entries] = ["jc", "ir", "data"].map((part) =>
    hdf5.kindOf(`${name}/${part}`) ? hdf5.numbers(`${name}/${part}`) : new Float64Array(),
  );
  return toDense({ rows: cols, cols: rows, starts, indices, entries }, hdf5.damaged);
}

function readCharRows(hdf5: Hdf5File, { name, dims: [rows, cols] }: Description): string[] {
  checkCharacterCount(hdf5.file, rows, cols);
  return joinCharRows(Array.from(hdf5.numbers(name), characterOf), rows);
}

/** Undefined if a cell holds anything but one string. */
function readCells(hdf5: Hdf5File, name: string, paths: ReadonlyMap<string, string>): string[] | undefined {
  const strings: string[] = [];
  for (const address of hdf5.references(name)) {
    const path = paths.get(address);
    if (path === undefined) throw hdf5.damaged(`a cell of ${name} points to nothing`);
    const cell = describe(hdf5, path);
    if (cell.dims.includes(0)) strings.push("");
    else if (cell.kind === "char" && cell.dims.length === 2 && cell.dims[0] === 1) {
      strings.push(readCharRows(hdf5, cell)[0]);
    } else return undefined;
  }
  return strings;
}

export function matlabVariables(hdf5: Hdf5File): Variable[] {
  const names = hdf5.namesIn("/").filter((name) => !name.startsWith("#"));
  checkVariableCount(hdf5.file, names.length);
  // The library searches the whole file to name the target of a reference, so they are indexed once.
  let paths: Map<string, string> | undefined;
  const cellPaths = () => {
    paths ??= new Map(hdf5.namesIn(CELLS).map((name) => [hdf5.addressOf(`${CELLS}/${name}`), `${CELLS}/${name}`]));
    return paths;
  };
  return names.map((name) => {
    const variable = describe(hdf5, name);
    return toVariable(
      variable,
      () => readTransposed(hdf5, variable),
      () => (variable.kind === "char" ? readCharRows(hdf5, variable) : readCells(hdf5, name, cellPaths())),
    );
  });
}
