import { type ErrorCode, SubspaceError } from "../../core/errors.js";
import type { ReadOptions } from "./dataset.js";
import type { Dialect } from "./reading.js";

/** Small enough that a chunk's text dies young. */
export const CHUNK_BYTES = 2 ** 16;

/** A file that is being read: what every reader is given, and where it reports its guesses and failures. */
export class DataFile {
  readonly notes: string[] = [];
  /** What the reader has settled about the text. */
  readonly dialect: Dialect = {};

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
    readonly options: ReadOptions,
  ) {}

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

  error(problem: string, code: ErrorCode = "INVALID_DATA_FILE"): SubspaceError {
    return new SubspaceError(code, `${this.name}: ${problem}`);
  }

  errorAt(line: number, problem: string): SubspaceError {
    return new SubspaceError("INVALID_DATA_FILE", `${this.name}, line ${line}: ${problem}`);
  }
}

/** Joins items for a message, naming only the first few of a long list. */
export function listSome(items: readonly string[], most = 8): string {
  const rest = items.length > most ? ` and ${items.length - most} more` : "";
  return items.slice(0, most).join(", ") + rest;
}
