import { type ErrorCode, SubspaceError } from "../../core/errors.js";
import type { ReadOptions } from "./dataset.js";

/** A file that is being read: what every reader is given, and where it reports its guesses and failures. */
export class DataFile {
  readonly notes: string[] = [];

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
    readonly options: ReadOptions,
  ) {}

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
