import { deflateSync } from "node:zlib";

/** For each storage type: its number in the format, its size, and the suffix of Buffer's method to write it. */
const TYPES = {
  int8: [1, 1, "Int8"],
  int16: [3, 2, "Int16LE"],
  uint16: [4, 2, "UInt16LE"],
  int32: [5, 4, "Int32LE"],
  uint32: [6, 4, "UInt32LE"],
  double: [9, 8, "DoubleLE"],
} as const;

export const CLASSES = { char: 4, sparse: 5, double: 6 };

/** Writes what SciPy will not: big-endian files, narrow storage of doubles, and files that lie. */
export class MatWriter {
  constructor(private readonly bigEndian = false) {}

  private pack(type: keyof typeof TYPES, values: readonly number[]): Buffer {
    const [, size, suffix] = TYPES[type];
    return Buffer.concat(
      values.map((value) => {
        const bytes = Buffer.alloc(size);
        bytes[`write${suffix}`](value);
        return this.bigEndian ? bytes.reverse() : bytes;
      }),
    );
  }

  tag(type: number, size: number): Buffer {
    return this.pack("uint32", [type, size]);
  }

  element(type: number, content: Buffer): Buffer {
    const small = content.length > 0 && content.length <= 4;
    const tag = small ? this.pack("uint32", [content.length * 2 ** 16 + type]) : this.tag(type, content.length);
    return Buffer.concat([tag, content], Math.ceil((tag.length + content.length) / 8) * 8);
  }

  numbers(type: keyof typeof TYPES, values: readonly number[]): Buffer {
    return this.element(TYPES[type][0], this.pack(type, values));
  }

  array(name: string, arrayClass: number, dims: readonly number[], ...content: Buffer[]): Buffer {
    const description = [
      this.numbers("uint32", [arrayClass, 0]),
      this.numbers("int32", dims),
      this.element(1, Buffer.from(name)),
    ];
    return this.element(14, Buffer.concat([...description, ...content]));
  }

  matrix(name: string, rows: readonly number[][], type: keyof typeof TYPES = "double"): Buffer {
    const byColumn = rows[0].flatMap((_, col) => rows.map((row) => row[col]));
    return this.array(name, CLASSES.double, [rows.length, rows[0].length], this.numbers(type, byColumn));
  }

  compress(variable: Buffer): Buffer {
    const packed = deflateSync(variable);
    return Buffer.concat([this.tag(15, packed.length), packed]);
  }

  file(variables: readonly Buffer[], version = 0x0100): Buffer {
    const text = Buffer.from(`MATLAB ${version === 0x0100 ? "5.0" : "7.3"} MAT-file`.padEnd(124));
    return Buffer.concat([text, this.pack("uint16", [version, 0x4d49]), ...variables]);
  }
}
