import { type ErrorCode, SubspaceError } from "../../core/errors.js";
import type { ReadOptions, SampleSheet } from "./dataset.js";
import type { Dialect } from "./reading.js";

/** Small enough that a chunk's text dies young. */
export const CHUNK_BYTES = 2 ** 16;

type Unit = "line" | "row";

/** A file that is being read: what every reader is given, and where it reports its guesses and failures. */
export class DataFile {
  readonly notes: string[];
  readonly warnings: string[];
  /** What the reader has settled about the text. */
  readonly dialect: Dialect;
  /** The size of the outermost file, and how much has been unpacked from it so far. */
  readonly unpacking: { readonly stored: number; total: number };
  /** The labels and other annotations that come with the file. Its ids can tell how the samples lie. */
  readonly sampleSheet?: SampleSheet;
  /** What messages call a place in the file. */
  private readonly unit: Unit = "line";

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
    readonly options: ReadOptions,
    shared: Partial<Pick<DataFile, "notes" | "warnings" | "dialect" | "unpacking">> = {},
  ) {
    this.notes = shared.notes ?? [];
    this.warnings = shared.warnings ?? [];
    this.dialect = shared.dialect ?? {};
    this.unpacking = shared.unpacking ?? { stored: bytes.length, total: 0 };
  }

  /** A file that was unpacked from this one. */
  holding(bytes: Uint8Array): DataFile {
    const { notes, warnings, unpacking } = this;
    return new DataFile(this.name, bytes, this.options, { notes, warnings, unpacking });
  }

  /** This file, with some options settled by its reader. */
  with(options: ReadOptions, unit = this.unit): DataFile {
    // A copy of the same class, since a subclass may keep the content elsewhere than in `bytes`.
    return Object.assign(Object.create(this), { options: { ...this.options, ...options }, unit });
  }

  /** This file, to be read beside a sample sheet. */
  beside(sampleSheet: SampleSheet | undefined): DataFile {
    return Object.assign(Object.create(this), { sampleSheet });
  }

  /** How many samples the sample sheet describes. */
  get labelCount(): number | undefined {
    return this.sampleSheet?.columns[0].cells.length;
  }

  get size(): number {
    return this.bytes.length;
  }

  /** The content from its start. A chunk may be overwritten by the next. */
  *chunks(): Generator<Uint8Array> {
    for (let at = 0; at < this.bytes.length; at += CHUNK_BYTES) yield this.bytes.subarray(at, at + CHUNK_BYTES);
  }

  note(guess: string): void {
    this.notes.push(guess);
  }

  warn(warning: string): void {
    this.warnings.push(warning);
  }

  error(problem: string, code: ErrorCode = "INVALID_DATA_FILE"): SubspaceError {
    return new SubspaceError(code, `${this.name}: ${problem}`);
  }

  errorAt(line: number, problem: string): SubspaceError {
    return new SubspaceError("INVALID_DATA_FILE", `${this.name}, ${this.unit} ${line}: ${problem}`);
  }

  damaged(kind: string, symptom: string): SubspaceError {
    return this.error(`the ${kind} is damaged or cut short: ${symptom}. Copy or save it again.`);
  }
}

/** Joins items for a message, naming only the first few of a long list. */
export function listSome(items: readonly string[], most = 8): string {
  const rest = items.length > most ? ` and ${items.length - most} more` : "";
  return items.slice(0, most).join(", ") + rest;
}
