import { TextDecoder } from "../../../backend/globals.js";
import type { DataFile } from "../data-file.js";
import { checkValueCount } from "../limits.js";
import { damaged, ElementReader, MATRIX } from "./elements.js";
import { type MatVariable, readDescription } from "./variables.js";

/** One struct of an array: the values of each field that holds real numbers. */
export type NumericStruct = ReadonlyMap<string, Float64Array>;

/** The names are padded with zeros to one length, which comes first. */
function readFieldNames(reader: ElementReader): string[] {
  const [width] = reader.numbers(reader.next(), 1);
  const { content } = reader.next();
  if (content.length === 0) return [];
  if (!(Number.isInteger(width) && width > 0) || content.length % width !== 0) {
    throw damaged(reader.file, "the field names of a struct do not fit their stated length");
  }
  return Array.from({ length: content.length / width }, (_, i) => {
    return new TextDecoder().decode(content.subarray(i * width, (i + 1) * width)).split("\0")[0];
  });
}

function readField(file: DataFile, reader: ElementReader): Float64Array | undefined {
  const { type, content } = reader.next();
  if (type !== MATRIX) throw damaged(file, "a field of a struct does not hold an array");
  const field = new ElementReader(file, content);
  const { kind, dims } = readDescription(field);
  if (kind !== "numeric" || dims.length !== 2) return undefined;
  if (dims.includes(0)) return new Float64Array();
  checkValueCount(file, dims[0], dims[1]);
  return field.numbers(field.next(), dims[0] * dims[1]);
}

/** The structs of an array, in MATLAB's order. There are none if the array lacks one of the `wanted` fields. */
export function readStructs(file: DataFile, variable: MatVariable, wanted: readonly string[]): NumericStruct[] {
  if (variable.kind !== "struct") return [];
  const reader = variable.open();
  const names = readFieldNames(reader);
  if (names.length === 0 || !wanted.every((name) => names.includes(name))) return [];
  const length = variable.dims.reduce((product, size) => product * size, 1);
  const structs: NumericStruct[] = [];
  while (structs.length < length) {
    const struct = new Map<string, Float64Array>();
    for (const name of names) {
      const values = readField(file, reader);
      if (values !== undefined) struct.set(name, values);
    }
    structs.push(struct);
  }
  return structs;
}
