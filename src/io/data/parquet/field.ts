// The values of a Parquet file, gathered into plain columns.
import { TextDecoder } from "../../../backend/globals.js";
import { isBytes } from "../../../backend/protocol.js";
import { parseNumber } from "../cells.js";
import { isoText } from "../iso-date.js";

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** A field of the file. What is nested in it, as in a list or a struct, is a field of its own. */
export class Field {
  private readonly children = new Map<string | number, Field>();
  private numbers: Float64Array | undefined;
  private texts: (string | undefined)[] | undefined;
  /** Whether it holds bytes that are no text, such as pictures. */
  isBinary = false;

  /** `onColumn` is told before each column is allocated. */
  constructor(
    readonly name: string,
    private readonly rows: number,
    private readonly onColumn: () => void,
  ) {}

  set(row: number, value: unknown): void {
    if (value === null || value === undefined) return;
    // An integer too long for a double keeps its digits, since it may be an id.
    const isExact = typeof value === "bigint" && Number.isSafeInteger(Number(value));
    if (typeof value === "number" || typeof value === "boolean" || isExact) this.setNumber(row, Number(value));
    else if (typeof value !== "object") this.setText(row, String(value));
    else if (value instanceof Date) this.setText(row, isoText(value));
    else if (isBytes(value)) this.setBytes(row, value);
    else if (Array.isArray(value)) for (const [at, item] of value.entries()) this.child(at).set(row, item);
    else for (const [key, item] of Object.entries(value)) this.child(key).set(row, item);
  }

  /** The fields that are columns of the table, named like "size.width" or "embedding.0". */
  leaves(): Field[] {
    const nested = [...this.children.values()].flatMap((child) => child.leaves());
    return this.numbers || this.texts || nested.length === 0 ? [this, ...nested] : nested;
  }

  textAt(row: number): string {
    const value = this.numbers?.[row] ?? Number.NaN;
    return this.texts?.[row] ?? (Number.isNaN(value) ? "" : String(value));
  }

  /** NaN unless it is a finite number. */
  numberAt(row: number): number {
    const text = this.texts?.[row];
    const value = text === undefined ? this.numbers?.[row] : parseNumber(text, ".");
    return value !== undefined && Number.isFinite(value) ? value : Number.NaN;
  }

  private child(key: string | number): Field {
    let child = this.children.get(key);
    if (!child) {
      child = new Field(`${this.name}.${key}`, this.rows, this.onColumn);
      this.children.set(key, child);
    }
    return child;
  }

  private setNumber(row: number, value: number): void {
    if (!this.numbers) {
      this.onColumn();
      this.numbers = new Float64Array(this.rows).fill(Number.NaN);
    }
    this.numbers[row] = value;
  }

  private setText(row: number, text: string): void {
    if (!this.texts) {
      this.onColumn();
      this.texts = new Array(this.rows);
    }
    this.texts[row] = text.trim();
  }

  /** Some writers do not mark their strings as text. */
  private setBytes(row: number, bytes: Uint8Array): void {
    this.isBinary ||= bytes.includes(0);
    if (this.isBinary) return;
    let text = "";
    try {
      text = utf8.decode(bytes);
    } catch {
      this.isBinary = true;
    }
    this.setText(row, text);
  }
}
