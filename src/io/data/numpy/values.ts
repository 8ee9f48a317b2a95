import { Matrix } from "../../../core/matrix.js";
import { inChunks } from "../bytes.js";
import { CHUNK_BYTES, type DataFile } from "../data-file.js";
import { NUMBER_TYPES, type NumberType, viewNumbers } from "../number-types.js";
import type { Orientation } from "../variables/variable.js";
import { checkBodySize, damaged, dimsOf, type NpyHeader } from "./header.js";

/** Samples that lie across the file are gathered in this many passes, unless they are few. */
const BANDS = 4;
const SMALL_BAND_VALUES = 2 ** 17;

/** `values[place + shift]` is the value at each `place` of a line, from `start` up to `end`. */
type RunVisitor = (line: number, start: number, end: number, values: ArrayLike<number>, shift: number) => void;

/**
 * The numbers of an array, read a chunk at a time. In the file they form lines: the rows in C order, and the columns in
 * Fortran order.
 */
export class NpyValues {
  private readonly type: NumberType;
  private readonly lines: number;
  private readonly lineLength: number;
  private readonly lineOrientation: Orientation;

  constructor(
    private readonly file: DataFile,
    private readonly name: string,
    private readonly header: NpyHeader,
  ) {
    const type = NUMBER_TYPES[header.type];
    if (!type) throw damaged(file, `${name} does not hold numbers`);
    const dims = dimsOf(header);
    this.type = type;
    [this.lines, this.lineLength] = header.fortranOrder ? dims.reverse() : dims;
    this.lineOrientation = header.fortranOrder ? "columns" : "rows";
    if (Number.isFinite(file.size)) checkBodySize(file, name, file.size - header.offset, this.bytes);
  }

  /** The array's rows, or its columns, as the rows of a matrix. */
  toMatrix(orientation: Orientation): Matrix {
    const matrix = new Matrix(...this.dimsAlong(orientation));
    this.fill(matrix, orientation, 0);
    return matrix;
  }

  /** The same a row at a time. `values` is overwritten when `visit` returns. */
  forEachSample(orientation: Orientation, visit: (values: Float64Array, row: number) => void): void {
    const [rows, cols] = this.dimsAlong(orientation);
    if (orientation === this.lineOrientation && !this.isPermuted) {
      const sample = new Float64Array(cols);
      this.forEachRun((line, start, end, values, shift) => {
        for (let place = start; place < end; place++) sample[place] = values[place + shift];
        if (end === cols) visit(sample, line);
      });
      return;
    }
    const band = new Matrix(Math.min(rows, Math.ceil(Math.max(rows / BANDS, SMALL_BAND_VALUES / cols))), cols);
    for (let row = 0; row < rows; row++) {
      if (row % band.rows === 0) this.fill(band, orientation, row);
      visit(band.row(row % band.rows), row);
    }
  }

  private get bytes(): number {
    return this.lines * this.lineLength * this.type[0];
  }

  /** In Fortran order, the pixels of a stack of images come in another order than a row has them. */
  private get isPermuted(): boolean {
    return this.header.fortranOrder && this.header.shape.length > 2;
  }

  private dimsAlong(orientation: Orientation): [rows: number, cols: number] {
    return orientation === this.lineOrientation ? [this.lines, this.lineLength] : [this.lineLength, this.lines];
  }

  /** Which row or column a line of the file is. */
  private indexOf(line: number): number {
    if (!this.isPermuted) return line;
    let [index, rest] = [0, line];
    for (const side of this.header.shape.slice(1))
      [index, rest] = [index * side + (rest % side), Math.floor(rest / side)];
    return index;
  }

  /** Fills a matrix with the samples from the one at `first` on. */
  private fill({ rows, cols, data }: Matrix, orientation: Orientation, first: number): void {
    const linesAreSamples = orientation === this.lineOrientation;
    this.forEachRun((line, start, end, values, shift) => {
      const index = this.indexOf(line);
      if (!linesAreSamples) {
        const last = Math.min(end, first + rows);
        for (let row = Math.max(start, first); row < last; row++)
          data[(row - first) * cols + index] = values[row + shift];
      } else if (index >= first && index < first + rows) {
        const offset = (index - first) * cols;
        for (let place = start; place < end; place++) data[offset + place] = values[place + shift];
      }
    });
  }

  private forEachRun(visit: RunVisitor): void {
    const { file, header, lineLength, bytes } = this;
    let [found, line, start] = [0, 0, 0];
    for (const chunk of inChunks(file.chunks(), CHUNK_BYTES, header.offset)) {
      found += chunk.length;
      if (found > bytes) throw damaged(file, `${this.name} has more bytes than the ${bytes} that its shape needs`);
      if (chunk.length % this.type[0] > 0) continue;
      const values = viewNumbers(chunk, this.type, header.littleEndian);
      for (let at = 0; at < values.length; ) {
        const end = Math.min(lineLength, start + values.length - at);
        visit(line, start, end, values, at - start);
        at += end - start;
        start = end % lineLength;
        if (start === 0) line++;
      }
    }
    checkBodySize(file, this.name, found, bytes);
  }
}
