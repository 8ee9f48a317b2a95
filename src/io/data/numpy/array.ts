import { Matrix } from "../../../core/matrix.js";
import { viewOf } from "../bytes.js";
import type { DataFile } from "../data-file.js";
import { checkCharacterCount, checkValueCount } from "../limits.js";
import { characterOf, decodeNumbers, NUMBER_TYPES } from "../number-types.js";
import type { Variable } from "../variables/variable.js";
import { damaged, type NpyHeader, readHeader } from "./header.js";

const TEXT_TYPE = /^([US])([1-9]\d*)$/;

const REMEDIES: Readonly<Record<string, string | undefined>> = {
  O: "pickled objects, which are never loaded: save it after astype(float) or astype(str)",
  records: "records: save it as a plain array, or as CSV",
};

const product = (sides: readonly number[]) => sides.reduce((total, side) => total * side, 1);

/** Brings values in Fortran order, where the first index runs fastest, into C order, where the last does. */
function toCOrder(values: Float64Array, shape: readonly number[]): Float64Array {
  const sides = shape.filter((side) => side > 1);
  return values.map((_, at) => {
    let from = 0;
    for (let axis = sides.length - 1, rest = at; axis >= 0; rest = Math.floor(rest / sides[axis--])) {
      from = from * sides[axis] + (rest % sides[axis]);
    }
    return values[from];
  });
}

/** Strings of one width, padded with zeros: UTF-32 for the kind U, and bytes for S. */
function decodeTexts(body: Uint8Array, kind: string, width: number, littleEndian: boolean): string[] {
  const view = viewOf(body);
  const decoder = new TextDecoder();
  const textAt = (start: number) =>
    kind === "S"
      ? decoder.decode(body.subarray(start, start + width))
      : Array.from({ length: width }, (_, at) => characterOf(view.getUint32(4 * (start + at), littleEndian))).join("");
  const length = body.length / width / (kind === "S" ? 1 : 4);
  return Array.from({ length }, (_, row) =>
    textAt(row * width)
      .split("\0", 1)[0]
      .trim(),
  );
}

function contentOf({ type, shape }: NpyHeader): Variable["holds"] {
  if (shape.length === 0 || shape.includes(0)) return "other";
  if (NUMBER_TYPES[type]) return "numbers";
  return TEXT_TYPE.test(type) && product(shape.slice(1)) === 1 ? "texts" : "other";
}

/**
 * One .npy file, of which `head` is the start and `load` gives the whole. A vector is one column, and a stack of images
 * has a row for each.
 */
export function npyVariable(file: DataFile, name: string, head: Uint8Array, load: () => Uint8Array): Variable {
  const header = readHeader(file, head);
  const { type, shape, littleEndian, fortranOrder, offset } = header;
  const [rows, cols] = [shape[0] ?? 1, product(shape.slice(1))];
  const body = (itemBytes: number) => {
    checkValueCount(file, rows, cols);
    const bytes = load().subarray(offset);
    const needed = rows * cols * itemBytes;
    if (bytes.length === needed) return bytes;
    throw damaged(file, `${name} has ${bytes.length} bytes where its shape needs ${needed}`);
  };
  return {
    name,
    description: `${name} (${`${shape.join("×")} ${REMEDIES[type] ?? type}`.trim()})`,
    holds: contentOf(header),
    dims: [rows, cols],
    numbers() {
      const numberType = NUMBER_TYPES[type];
      if (!numberType) throw damaged(file, `${name} does not hold numbers`);
      const values = decodeNumbers(body(numberType[0]), numberType, littleEndian);
      if (fortranOrder && shape.length === 2) return { matrix: new Matrix(cols, rows, values), transposed: true };
      if (shape.length > 2) file.note(`Each ${shape.slice(1).join("×")} slice of ${name} was made one row.`);
      return { matrix: new Matrix(rows, cols, fortranOrder ? toCOrder(values, shape) : values), transposed: false };
    },
    texts() {
      const [, kind, digits] = TEXT_TYPE.exec(type) ?? [];
      const width = Number(digits);
      checkCharacterCount(file, rows, width);
      return decodeTexts(body(kind === "S" ? width : 4 * width), kind, width, littleEndian);
    },
  };
}
