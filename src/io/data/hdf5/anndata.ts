// An .h5ad file: a matrix X with a row for each sample, the tables `obs` and `var`, and other matrices of the samples.
import { show, suggestion } from "../../../core/errors.js";
import { listSome } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { checkValueCount } from "../limits.js";
import { toDense } from "../sparse.js";
import { readSamples } from "../variables/samples.js";
import type { Variable } from "../variables/variable.js";
import { readDataFrame } from "./data-frame.js";
import { datasetVariable } from "./datasets.js";
import type { Hdf5File } from "./hdf5-file.js";

export function isAnnData(hdf5: Hdf5File): boolean {
  return (
    hdf5.attribute("/", "encoding-type")[0] === "anndata" || ["X", "obs", "var"].every((path) => hdf5.kindOf(path))
  );
}

function sparseVariable(hdf5: Hdf5File, path: string): Variable | undefined {
  const either = (name: string, oldName: string) =>
    hdf5.attribute(path, hdf5.hasAttribute(path, name) ? name : oldName);
  const layout = String(either("encoding-type", "h5sparse_format")[0]).slice(0, 3);
  const dims = [...either("shape", "h5sparse_shape")].map(Number);
  if (layout !== "csr" && layout !== "csc") return undefined;
  if (dims.length !== 2 || !dims.every((side) => Number.isInteger(side) && side >= 0)) {
    throw hdf5.damaged(`${path} has the shape ${dims.join("×")}`);
  }
  const transposed = layout === "csc";
  const [rows, cols] = transposed ? dims.toReversed() : dims;
  return {
    name: path,
    description: `${path} (${dims.join("×")} sparse)`,
    holds: dims.includes(0) ? "other" : "numbers",
    dims,
    numbers() {
      checkValueCount(hdf5.file, dims[0], dims[1]);
      const [starts, indices, entries] = ["indptr", "indices", "data"].map((part) => hdf5.numbers(`${path}/${part}`));
      return { matrix: toDense({ rows, cols, starts, indices, entries }, hdf5.damaged), transposed };
    },
    texts: () => undefined,
  };
}

function listMatrices(hdf5: Hdf5File): Variable[] {
  const inside = (group: string) => hdf5.namesIn(group).map((name) => `${group}/${name}`);
  return ["X", "raw/X", "raw.X", ...inside("layers"), ...inside("obsm")].flatMap((path) => {
    const kind = hdf5.kindOf(path);
    const variable = kind && (kind === "group" ? sparseVariable(hdf5, path) : datasetVariable(hdf5, path));
    return variable?.holds === "numbers" ? [variable] : [];
  });
}

/** "raw" for raw/X, and "counts" for layers/counts. */
const shortName = ({ name }: Variable) => name.replace(/^(layers|obsm)\/|(?<=^raw)[./]X$/, "");

function chooseMatrix(hdf5: Hdf5File): Variable {
  const { file } = hdf5;
  const { x } = file.options;
  const wanted = x ?? "X";
  const matrices = listMatrices(hdf5);
  const chosen = matrices.find(({ name }) => name === wanted) ?? matrices.find((each) => shortName(each) === wanted);
  const others = listSome(matrices.filter((matrix) => matrix !== chosen).map(({ description }) => description));
  if (!chosen) {
    const choices = others ? `It holds ${others}. Choose with --x.` : "Nor does it hold any other.";
    const hint = suggestion(wanted, matrices.map(shortName));
    throw file.error(`there is no matrix ${show(wanted)}. ${choices}${hint}`, x ? "INVALID_OPTION" : undefined);
  }
  if (x === undefined && others) file.note(`The samples were taken from X, and not from ${others} (--x).`);
  return chosen;
}

/** The labels are left to be chosen among the annotations, unless `--y` names them as it would a variable. */
export function readAnnData(hdf5: Hdf5File): Draft {
  const { file } = hdf5;
  const { samples, y: labelName } = file.options;
  if (samples === "columns") {
    throw file.error("the samples of an AnnData file are always its rows. Leave out --samples.", "INVALID_OPTION");
  }
  const matrix = chooseMatrix(hdf5);
  const X = readSamples(file, matrix, "rows");
  const obs = readDataFrame(hdf5, "obs", X.rows);
  const varPath = `${/^raw[./]/.exec(matrix.name)?.[0] ?? ""}var`;
  const features = matrix.name.startsWith("obsm/") ? undefined : readDataFrame(hdf5, varPath, X.cols);
  if (labelName !== undefined && !Object.hasOwn(obs.columns, labelName)) {
    const names = Object.keys(obs.columns);
    const problem = `obs has no column ${show(labelName)} for --y. It has ${listSome(names.map(show)) || "none"}.`;
    throw file.error(problem + suggestion(labelName, names), "INVALID_OPTION");
  }
  return {
    X,
    y: labelName === undefined ? [] : obs.columns[labelName],
    labelName,
    ids: obs.index,
    annotations: Object.fromEntries(Object.entries(obs.columns).filter(([name]) => name !== labelName)),
    featureNames: features?.index,
    featureAnnotations: features?.columns,
    notes: file.notes,
    reading: { format: "an AnnData file" },
  };
}
