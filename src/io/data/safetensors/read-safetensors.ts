import { FORMAT } from "../../model/format.js";
import { type Entry, readHeader } from "../../model/safetensors.js";
import { hasSignature } from "../bytes.js";
import type { DataFile } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { checkVariableCount } from "../limits.js";
import { decodeNumbers, NUMBER_TYPES, type NumberType } from "../number-types.js";
import { arrayVariable, sizeOf } from "../variables/array-variable.js";
import { variablesToDataset } from "../variables/variables-to-dataset.js";

const single = new DataView(new ArrayBuffer(4));

/** The upper half of a float32. */
const BFLOAT16: NumberType = [
  2,
  (view, at) => {
    single.setUint16(0, view.getUint16(at, true));
    return single.getFloat32(0);
  },
];

/** The header's length, which is far below 2³², and its opening brace. */
export const isSafetensors = (bytes: Uint8Array) => hasSignature(bytes, "\0\0\0\0{", 4);

function numberTypeOf(dtype: string): NumberType | undefined {
  if (dtype === "BF16") return BFLOAT16;
  if (dtype === "BOOL") return NUMBER_TYPES.b1;
  const [, kind, bits] = /^([FIU])(8|16|32|64)$/.exec(dtype) ?? [];
  return kind ? NUMBER_TYPES[`${kind.toLowerCase()}${Number(bits) / 8}`] : undefined;
}

export function readSafetensors(file: DataFile): Draft {
  const damaged = (symptom: string) => file.damaged("safetensors file", symptom);
  const { metadata, entries } = readHeader(file.bytes, damaged);
  if (metadata.get("format") === FORMAT) {
    throw file.error(
      "it is a saved model, and not data. To apply it, run subspace predict with the model first and the data second.",
    );
  }
  checkVariableCount(file, entries.length);
  const toVariable = ({ name, dtype, shape, bytes }: Entry) => {
    const type = numberTypeOf(dtype);
    const values = () => {
      if (type && bytes.length === sizeOf(shape) * type[0]) return decodeNumbers(bytes, type, true);
      throw damaged(`the size of ${name} does not match its shape`);
    };
    return arrayVariable(file, { name, shape, type: dtype, holds: type ? "numbers" : "other", values });
  };
  return variablesToDataset(file, entries.map(toVariable), 0);
}
