import { SubspaceError, show } from "../../core/errors.js";
import { number, resolveOptions } from "../../core/options.js";
import type { Pool } from "../../core/tasks.js";
import { checkFields } from "../model-spec.js";

export interface QueueOptions {
  /** Keeps queues on one Redis apart. "default" by default. */
  name?: string;
  /**
   * How long a silence means death: a worker's job then goes to another, a producer's data is dropped, and a producer
   * gives up on Redis. 20 by default.
   */
  leaseSeconds?: number;
  /** Told of what is odd but no error, such as that no worker is listening. By default, `process.emitWarning`. */
  onNote?: (text: string) => void;
}

export interface WorkerOptions extends QueueOptions {
  /** Jobs at once. By default, one for each core. */
  workers?: number;
  /** A pool to do them on instead. It stays open. */
  pool?: Pool;
}

export interface QueueSettings {
  /** What every key begins with. */
  readonly prefix: string;
  /** In milliseconds. */
  readonly lease: number;
  /** The milliseconds between heartbeats. */
  readonly heartbeat: number;
  note(text: string): void;
}

export const LONGEST_LEASE_SECONDS = 86_400;
const LEASE = { leaseSeconds: number({ default: 20, min: 1, max: LONGEST_LEASE_SECONDS, doc: "The lease." }) };

/** `others` are the options that the caller takes besides. */
export function settingsOf(caller: string, options: QueueOptions, others: readonly string[] = []): QueueSettings {
  checkFields(options, ["name", "leaseSeconds", "onNote", ...others], `The second argument of ${caller}`);
  const { name = "default", onNote = (text) => process.emitWarning(text, "SubspaceNote") } = options;
  if (typeof name !== "string" || !/^[\w.-]{1,100}$/.test(name)) {
    throw new SubspaceError(
      "INVALID_OPTION",
      `A queue's name is letters, digits, ".", "_" and "-", not ${show(name)}.`,
    );
  }
  if (typeof onNote !== "function") {
    throw new SubspaceError("INVALID_OPTION", `onNote must be a function, not ${show(onNote)}.`);
  }
  const lease = Math.ceil(1000 * resolveOptions(caller, LEASE, { leaseSeconds: options.leaseSeconds }).leaseSeconds);
  return { prefix: `subspace:${name}`, lease, heartbeat: Math.min(1000, lease / 4), note: onNote };
}
