import type { DataFile } from "../data-file.js";
import { decodeNumbers, NUMBER_TYPES } from "../number-types.js";
import { isLittleEndian } from "./header.js";

export const TAG_BYTES = 8;

export const UINT8 = 2;
export const DOUBLE = 9;
export const MATRIX = 14;
export const COMPRESSED = 15;
export const UTF8 = 16;

/** A MAT-file is a sequence of elements, each a type, a length and content that may be more elements. */
export interface Element {
  readonly type: number;
  readonly content: Uint8Array;
}

/** The code of each type of element that holds numbers. 17 and 18 are UTF-16 and UTF-32, as character codes. */
const NUMBER_CODES: Readonly<Record<number, string>> = {
  1: "i1",
  2: "u1",
  3: "i2",
  4: "u2",
  5: "i4",
  6: "u4",
  7: "f4",
  9: "f8",
  12: "i8",
  13: "u8",
  17: "u2",
  18: "u4",
};

export const damaged = (file: DataFile, symptom: string) => file.damaged("MAT-file", symptom);

/** Steps through a run of elements, checking every length against the bytes that are really there. */
export class ElementReader {
  private offset = 0;
  private readonly view: DataView;
  private readonly littleEndian: boolean;

  constructor(
    readonly file: DataFile,
    private readonly bytes: Uint8Array,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.littleEndian = isLittleEndian(file.bytes);
  }

  get done(): boolean {
    return this.offset >= this.bytes.length;
  }

  /** The next element's type and stated size, and how far past the tag's start its content lies. */
  peekTag(): { type: number; size: number; skip: number } {
    if (this.offset + TAG_BYTES > this.bytes.length) throw damaged(this.file, "an element is missing");
    const word = this.view.getUint32(this.offset, this.littleEndian);
    // A small element packs its size beside its type, and its content into the second half of the tag.
    if (word >>> 16 !== 0) return { type: word & 0xffff, size: word >>> 16, skip: 4 };
    return { type: word, size: this.view.getUint32(this.offset + 4, this.littleEndian), skip: TAG_BYTES };
  }

  next(): Element {
    const { type, size, skip } = this.peekTag();
    const start = this.offset + skip;
    const room = skip === TAG_BYTES ? this.bytes.length - start : 4;
    if (size > room) throw damaged(this.file, `an element states ${size} bytes where ${room} are left`);
    // Only compressed elements are not padded to a multiple of 8 bytes.
    this.offset += type === COMPRESSED ? skip + size : Math.ceil((skip + size) / 8) * 8;
    return { type, content: this.bytes.subarray(start, start + size) };
  }

  /** The numbers of an element, of which there must be from `least` to `most`. */
  numbers({ type, content }: Element, least: number, most = least): Float64Array {
    const numberType = NUMBER_TYPES[NUMBER_CODES[type]];
    if (!numberType) throw damaged(this.file, `an element has the type ${type} where numbers should be`);
    const [size] = numberType;
    const length = content.length / size;
    if (!Number.isInteger(length) || length < least || length > most) {
      throw damaged(this.file, `an element holds ${length} numbers where ${least} should be`);
    }
    return decodeNumbers(content, numberType, this.littleEndian);
  }
}
