import { TextDecoder } from "../../../backend/globals.js";
import type { DataFile } from "../data-file.js";
import { checkVariableCount } from "../limits.js";
import { COMPRESSED, damaged, type Element, ElementReader, MATRIX, TAG_BYTES } from "./elements.js";
import { HEADER_BYTES, matVersion } from "./header.js";
import { inflateAll, inflateStart } from "./inflate.js";

const MAX_DIMENSIONS = 32;
/** Room for a variable's flags, dimensions and name. */
const DESCRIPTION_BYTES = 1024;
const COMPLEX_FLAG = 0x800;
/** Tables, strings and categorical arrays, which are stored without dimensions. */
const OPAQUE_CLASS = 17;

type Kind = "numeric" | "sparse" | "char" | "cell" | "struct" | "complex" | "object";

export interface Description {
  readonly name: string;
  readonly kind: Kind;
  readonly dims: readonly number[];
}

/** A variable whose content is unpacked only when it is asked for. */
export interface MatVariable extends Description {
  /** A reader placed at the content. */
  open(): ElementReader;
}

function kindOf(flags: number): Kind {
  if (flags & COMPLEX_FLAG) return "complex";
  const arrayClass = flags & 0xff;
  if (arrayClass >= 6 && arrayClass <= 15) return "numeric";
  const others: Partial<Record<number, Kind>> = { 1: "cell", 2: "struct", 4: "char", 5: "sparse" };
  return others[arrayClass] ?? "object";
}

/** Reads the flags, dimensions and name with which every array begins. */
export function readDescription(reader: ElementReader): Description {
  // An empty array inside a cell may be written as no bytes at all.
  if (reader.done) return { name: "", kind: "numeric", dims: [0, 0] };
  const [flags] = reader.numbers(reader.next(), 2);
  const dims = (flags & 0xff) === OPAQUE_CLASS ? [] : [...reader.numbers(reader.next(), 2, MAX_DIMENSIONS)];
  if (!dims.every((size) => Number.isInteger(size) && size >= 0)) {
    throw damaged(reader.file, `an array has the size ${dims.join("×")}`);
  }
  const name = new TextDecoder().decode(reader.next().content.subarray(0, DESCRIPTION_BYTES));
  return { name, kind: kindOf(flags), dims };
}

function toVariable(file: DataFile, { type, content }: Element): MatVariable {
  let start = content;
  let unpack = () => content;
  if (type === COMPRESSED) {
    const head = inflateStart(file, content, DESCRIPTION_BYTES);
    const inner = new ElementReader(file, head).peekTag();
    if (inner.type !== MATRIX) throw damaged(file, "its compressed data is not a variable");
    start = head.subarray(TAG_BYTES);
    unpack = () => inflateAll(file, content, TAG_BYTES + inner.size).subarray(TAG_BYTES);
  } else if (type !== MATRIX) {
    throw damaged(file, `an element has the type ${type} where a variable should be`);
  }
  return {
    ...readDescription(new ElementReader(file, start)),
    open() {
      const reader = new ElementReader(file, unpack());
      readDescription(reader);
      return reader;
    },
  };
}

export function listVariables(file: DataFile): MatVariable[] {
  if (matVersion(file.bytes) !== 1) throw damaged(file, "its header is incomplete");
  const reader = new ElementReader(file, file.bytes.subarray(HEADER_BYTES));
  const variables: MatVariable[] = [];
  while (!reader.done) {
    checkVariableCount(file, variables.length + 1);
    variables.push(toVariable(file, reader.next()));
  }
  // MATLAB keeps the insides of its objects in a nameless variable.
  return variables.filter(({ name }) => name !== "");
}
