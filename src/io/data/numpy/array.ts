import { TextDecoder } from "../../../backend/globals.js";
import { viewOf } from "../bytes.js";
import type { DataFile } from "../data-file.js";
import { checkCharacterCount, checkValueCount } from "../limits.js";
import { characterOf, NUMBER_TYPES } from "../number-types.js";
import { loaded } from "../streamed-file.js";
import type { Orientation, Variable } from "../variables/variable.js";
import { checkBodySize, dimsOf, type NpyHeader, readHeader } from "./header.js";
import { NpyValues } from "./values.js";

const TEXT_TYPE = /^([US])([1-9]\d*)$/;

const REMEDIES: Readonly<Record<string, string | undefined>> = {
  O: "pickled objects, which are never loaded: save it after astype(float) or astype(str)",
  records: "records: save it as a plain array, or as CSV",
};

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

function contentOf(header: NpyHeader): Variable["holds"] {
  const { type, shape } = header;
  if (shape.length === 0 || shape.includes(0)) return "other";
  if (NUMBER_TYPES[type]) return "numbers";
  return TEXT_TYPE.test(type) && dimsOf(header)[1] === 1 ? "texts" : "other";
}

export interface NpyVariable extends Variable {
  /** Opens its numbers, of which the reader will hold this many copies. */
  values(copies?: number): NpyValues;
}

/**
 * One .npy file, of which `head` is the start and `open` gives the whole. A vector is one column, and a stack of images
 * has a row for each.
 */
export function npyVariable(file: DataFile, name: string, head: Uint8Array, open: () => DataFile): NpyVariable {
  const header = readHeader(file, head);
  const { type, shape, littleEndian, offset } = header;
  const [rows, cols] = dimsOf(header);
  const values = (copies?: number) => {
    checkValueCount(file, rows, cols, copies);
    if (shape.length > 2) file.note(`Each ${shape.slice(1).join("×")} slice of ${name} was made one row.`);
    return new NpyValues(open(), name, header);
  };
  return {
    name,
    description: `${name} (${`${shape.join("×")} ${REMEDIES[type] ?? type}`.trim()})`,
    holds: contentOf(header),
    dims: [rows, cols],
    values,
    numbers: (wanted: Orientation = "rows") => ({
      matrix: values(1).toMatrix(wanted),
      transposed: wanted === "columns",
    }),
    texts() {
      const [, kind, digits] = TEXT_TYPE.exec(type) ?? [];
      const width = Number(digits);
      checkCharacterCount(file, rows, width);
      checkValueCount(file, rows, cols);
      const body = loaded(open()).bytes.subarray(offset);
      checkBodySize(file, name, body.length, rows * width * (kind === "S" ? 1 : 4));
      return decodeTexts(body, kind, width, littleEndian);
    },
  };
}
