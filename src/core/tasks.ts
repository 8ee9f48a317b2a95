// Work as plain data, which another thread or machine can do, and what it takes to be the pool that has it done.

import { type ErrorCode, messageOf, SubspaceError } from "./errors.js";
import type { FittedStep } from "./fitted.js";
import type { Label } from "./labels.js";
import { Matrix } from "./matrix.js";
import type { PairLists } from "./pairs.js";
import type { Watch } from "./progress.js";
import type { ModelSpec } from "./spec.js";

/** What the tasks of one session share. */
export interface TaskData {
  readonly X: Matrix;
  readonly y?: readonly Label[];
  readonly domains?: readonly Label[];
  readonly groups?: readonly Label[];
  readonly pairs?: PairLists;
  readonly target?: Matrix;
  readonly viewWidths?: readonly number[];
  readonly viewWeights?: readonly number[];
}

/** Fits one pipeline on all the rows, and gives its fitted steps. */
export interface FitTask {
  readonly kind: "fit";
  readonly steps: ModelSpec;
}

/** A Trial of src/evaluation, which gives an outcome for each model. */
export interface TrialTask {
  readonly kind: "trial";
  readonly models: readonly ModelSpec[];
  readonly split: { readonly train: readonly number[]; readonly test: readonly number[] };
  readonly deadline?: number;
  readonly keep?: boolean;
  readonly scores?: boolean;
  readonly labelings?: readonly (readonly Label[])[];
}

export type Task = FitTask | TrialTask;

/** An error, in a form that survives being sent. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
}

export type Reply = { readonly result: unknown } | { readonly failure: Failure };

export interface Session {
  /**
   * Waits for a free worker. The reply has been through a structured clone. It rejects as soon as `signal` aborts, with
   * any reason, and if the worker is lost. `onProgress` does not throw.
   */
  run(task: Task, watch: Watch): Promise<Reply>;
  /** Lets go of the data. */
  close(): Promise<void>;
}

/** The key under which the library opens a session on a pool. It is not public. */
export const OPEN: unique symbol = Symbol("open");

/** Workers that can fit models: the library's own, or those of `createPool` or `connectQueue`. */
export interface Pool {
  /** How many tasks it can do at once. */
  readonly workers: number;
  /** `data` is the session's own copy, in shared memory where there is any. `classes` are those that the tasks name. */
  [OPEN](data: TaskData, classes: readonly object[]): Promise<Session>;
}

/** A pool that its owner can end. */
export interface WorkerPool extends Pool {
  /** Work that has not finished fails with "ABORTED". */
  close(): Promise<void>;
}

export const poolClosed = () => new SubspaceError("ABORTED", "The pool has been closed.");

export interface AsyncOptions {
  /** Where the work runs. By default, on threads of the library's own, at most one for each core. */
  readonly pool?: Pool;
}

export const failureOf = (error: unknown): Failure => ({
  code: error instanceof SubspaceError ? error.code : error instanceof RangeError ? "MEMORY_LIMIT" : "INTERNAL",
  message: messageOf(error),
});

const reviveMatrix = ({ rows, cols, data }: Matrix) => new Matrix(rows, cols, data);

/** Gives back what a structured clone takes from data: the class of its matrices. */
export const reviveData = (data: TaskData): TaskData => ({
  ...data,
  X: reviveMatrix(data.X),
  target: data.target && reviveMatrix(data.target),
});

/** The same for fitted steps, whose lists are also frozen again. */
export function reviveSteps(steps: readonly FittedStep[]): FittedStep[] {
  return steps.map(({ fitted: { state, composite, ...facts }, ...spec }) => {
    const tensors = Object.entries(state).map(([name, tensor]) => [
      name,
      typeof tensor === "object" && "data" in tensor ? reviveMatrix(tensor) : tensor,
    ]);
    for (const fact of Object.values(facts)) Object.freeze(fact);
    const made = composite && { composite: { ...composite, members: composite.members.map(reviveSteps) } };
    return { ...spec, fitted: { ...facts, state: Object.fromEntries(tensors), ...made } };
  });
}
