import { Matrix } from "../../../core/matrix.js";

const FIRST_BLOCK_VALUES = 2 ** 10;
const LARGEST_BLOCK_VALUES = 2 ** 20;

/** Rows of numbers, whose count is not known beforehand. They are kept in blocks, so that growing copies nothing. */
export class NumberStore {
  rows = 0;
  /** The block that holds the newest row. */
  block = new Float64Array();
  private used = 0;
  private readonly blocks: Float64Array[] = [];

  constructor(private readonly width: number) {}

  /** Makes room for a row, and returns where it starts in `block`. */
  addRow(): number {
    if (this.used === this.block.length) {
      const values = Math.min(Math.max(FIRST_BLOCK_VALUES, this.rows * this.width), LARGEST_BLOCK_VALUES);
      this.block = new Float64Array(Math.ceil(values / this.width) * this.width);
      this.blocks.push(this.block);
      this.used = 0;
    }
    this.rows++;
    this.used += this.width;
    return this.used - this.width;
  }

  /** A view of one row. */
  row(index: number): Float64Array {
    let start = index * this.width;
    for (const block of this.blocks) {
      if (start < block.length) return block.subarray(start, start + this.width);
      start -= block.length;
    }
    throw new RangeError(`There is no row ${index}.`);
  }

  selectColumns(columns: readonly number[]): Matrix {
    const selected = new Matrix(this.rows, columns.length);
    const { data } = selected;
    let at = 0;
    for (const block of this.blocks) {
      for (let start = 0; start < block.length && at < data.length; start += this.width) {
        for (let j = 0; j < columns.length; j++) data[at++] = block[start + columns[j]];
      }
    }
    return selected;
  }
}
