import { node } from "./node.js";

/** Why a call failed. A code keeps its meaning across releases; the wording of a message may change. */
export type ErrorCode =
  /** A matrix or a list of labels is empty, ragged, not numeric or not finite. */
  | "INVALID_INPUT"
  /** Two sizes that must agree do not. */
  | "SHAPE_MISMATCH"
  /** An option is unknown, out of range, or does not suit the data. */
  | "INVALID_OPTION"
  /** The data is well formed, but holds nothing that the method can learn from: one class, no variance. */
  | "DEGENERATE_DATA"
  | "NOT_FITTED"
  /** The model has no such role: a transformer was asked to predict, say. */
  | "UNSUPPORTED"
  /** A matrix is singular, a factorisation did not converge, or a value overflowed. */
  | "NUMERICAL_FAILURE"
  /** The work needs more memory than the limit allows, or than could be had. */
  | "MEMORY_LIMIT"
  | "ABORTED"
  | "BACKEND_UNAVAILABLE"
  /** The operating system could not read or write a file. */
  | "FILE_ACCESS"
  /** A data file is damaged, ambiguous or of an unknown format. */
  | "INVALID_DATA_FILE"
  | "INVALID_MODEL_FILE"
  /** Redis cannot be reached or refuses a command, or the queue's packages are not installed. */
  | "QUEUE_UNAVAILABLE"
  /** A fault in this library. */
  | "INTERNAL";

/** The one error type that the library throws. It lives in the lowest layer, since the backends throw it too. */
export class SubspaceError extends Error {
  override readonly name = "SubspaceError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The message of anything that was thrown, in any realm. */
export function messageOf(error: unknown): string {
  return String(Object(error).message ?? error);
}

/** Its first line, as a sentence. */
export const reasonOf = (error: unknown) => messageOf(error).trim().split("\n")[0].replace(/\.?$/, ".");

/** For a part of the library that is fetched only when it is needed. */
export function notDownloaded(what: string, cause: unknown): SubspaceError {
  const [verb, remedy] = node
    ? ["loaded", "Check that all of the package is installed."]
    : ["downloaded", "Check the connection, and that every file of the build is served; then reload the page."];
  return new SubspaceError("BACKEND_UNAVAILABLE", `${what} could not be ${verb}. ${reasonOf(cause)} ${remedy}`, {
    cause,
  });
}
