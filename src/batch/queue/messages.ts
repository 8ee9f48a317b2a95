// What producers and workers tell each other. Whoever can write to Redis can write these, so each side checks them.
import { isFloat64Array } from "../../backend/protocol.js";
import { SubspaceError } from "../../core/errors.js";
import type { FittedStep } from "../../core/fitted.js";
import { checkLabels, isLabel, type Label } from "../../core/labels.js";
import { Matrix } from "../../core/matrix.js";
import type { Progress } from "../../core/progress.js";
import { requireMemory } from "../../core/runtime.js";
import { findStateFault } from "../../core/state.js";
import { type Failure, reviveSteps, type Task, type TaskData } from "../../core/tasks.js";
import { isRecord } from "../../io/model/safetensors.js";
import { findMethod } from "../../methods/registry.js";
import { checkSpec } from "../model-spec.js";
import { LONGEST_LEASE_SECONDS } from "./options.js";
import type { PayloadId } from "./payload.js";

/** The data of a BullMQ job. */
export interface Order {
  readonly producer: string;
  readonly lease: number;
  readonly task: Task;
  /** Apart from the rest, so that jobs with other labels share it too. */
  readonly X: PayloadId;
  readonly rest: PayloadId;
  readonly wantsProgress: boolean;
}

/** With neither field, the job's data had expired. */
export interface Answer {
  readonly result?: PayloadId & { readonly holder: string };
  readonly failure?: Failure;
}

export type WorkerMessage = { readonly job: string; readonly progress?: Progress } & Answer;

export const invalidMessage = (reason: string) =>
  new SubspaceError("INVALID_INPUT", `A message in the queue is not valid: ${reason}.`);

const fieldsOf = (value: unknown) => (isRecord(value) ? value : {});
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isListOf = <T>(value: unknown, isItem: (item: unknown) => item is T): value is T[] =>
  Array.isArray(value) && value.every(isItem);
const isName = (value: unknown): value is string => typeof value === "string" && /^[\w-]{1,64}$/.test(value);
const isFailure = (value: unknown): value is Failure =>
  isName(fieldsOf(value).code) && typeof fieldsOf(value).message === "string";
const isPayloadId = (value: unknown): value is PayloadId =>
  isName(fieldsOf(value).hash) && isCount(fieldsOf(value).bytes) && fieldsOf(value).bytes !== 0;

/** Undefined if there is nobody to answer. */
export function senderOf(order: unknown): Pick<Order, "producer" | "lease"> | undefined {
  const { producer, lease } = fieldsOf(order);
  return isName(producer) && isCount(lease) && lease <= 1000 * LONGEST_LEASE_SECONDS ? { producer, lease } : undefined;
}

function checkTask(task: unknown): Task {
  const { kind, steps, models, split, deadline, keep, scores, labelings } = fieldsOf(task);
  if (kind === "fit") return { kind, steps: checkSpec(steps) };
  const { train, test } = fieldsOf(split);
  if (kind !== "trial" || !Array.isArray(models) || models.length === 0) throw invalidMessage("its task is unknown");
  if (!isListOf(train, isCount) || !isListOf(test, isCount)) throw invalidMessage("its split is not two lists of rows");
  const isLabeling = (labels: unknown): labels is Label[] =>
    isListOf(labels, isLabel) && labels.length === train.length;
  if (labelings !== undefined && !(isListOf(labelings, isLabeling) && labelings.length > 0))
    throw invalidMessage("its labelings are not lists with a label for each training row");
  const limit = typeof deadline === "number" ? deadline : undefined;
  return {
    kind,
    models: models.map(checkSpec),
    split: { train, test },
    deadline: limit,
    keep: keep === true,
    scores: scores === true,
    labelings,
  };
}

export function checkOrder(order: unknown): Omit<Order, "producer" | "lease"> {
  const { task, X, rest, wantsProgress } = fieldsOf(order);
  if (!isPayloadId(X) || !isPayloadId(rest)) throw invalidMessage("it does not name its data by hash");
  return { task: checkTask(task), X, rest, wantsProgress: wantsProgress === true };
}

function checkMatrix(matrix: unknown): Matrix {
  const { rows, cols, data } = fieldsOf(matrix);
  if (isCount(rows) && isCount(cols) && isFloat64Array(data) && data.length > 0) return new Matrix(rows, cols, data);
  throw invalidMessage("its data is not a matrix");
}

/** Only the fields that a fit takes are passed on. The fit checks their values, as it does any caller's. */
export function checkData(task: Task, matrix: unknown, rest: unknown): TaskData {
  const X = checkMatrix(matrix);
  const { y, domains, groups, target, pairs, viewWidths, viewWeights } = fieldsOf(rest) as Partial<TaskData>;
  if (task.kind === "trial") {
    requireMemory(() => "The split", (task.split.train.length + task.split.test.length) * X.cols);
  }
  return {
    X,
    y: y && checkLabels(y, X.rows),
    domains: domains && checkLabels(domains, X.rows, "domains"),
    groups: groups && checkLabels(groups, X.rows, "groups"),
    target: target && checkMatrix(target),
    ...{ pairs, viewWidths, viewWeights },
  };
}

/** Undefined if it cannot be understood. */
export function readWorkerMessage(text: string): WorkerMessage | undefined {
  try {
    const { job, progress, result, failure } = JSON.parse(text);
    if (isRecord(progress)) return { job, progress: progress as unknown as Progress };
    if (isFailure(failure)) return { job, failure };
    return isName(result?.holder) && isPayloadId(result) ? { job, result: result as Answer["result"] } : { job };
  } catch {
    return undefined;
  }
}

function areFitsOf(spec: readonly { method: string }[], steps: unknown): boolean {
  const fits = reviveSteps(steps as FittedStep[]);
  const isSound = ({ method, options, fitted }: FittedStep, i: number) => {
    if (method !== spec[i].method || !fitted.classes.every(isLabel)) return false;
    const step = new (findMethod(method))(options);
    return findStateFault(step.declaration.state, step.options, fitted) === undefined;
  };
  return fits.length === spec.length && fits.every(isSound);
}

function areScores(scores: unknown, rows: number, classes: unknown): boolean {
  if (!isListOf(classes, isLabel) || !Array.isArray(scores) || scores.length !== rows) return false;
  return scores.every((row) => isListOf(row, (score) => typeof score === "number") && row.length === classes.length);
}

function suits(task: Task, result: unknown): boolean {
  if (task.kind === "fit") return areFitsOf(task.steps, result);
  const isOutcome = (outcome: unknown, i: number) => {
    const { predictions, steps, scores, classes } = fieldsOf(outcome);
    const predicts = isListOf(predictions, isLabel) && predictions.length === task.split.test.length;
    const scored = scores === undefined || areScores(scores, task.split.test.length, classes);
    return isFailure(outcome) || (predicts && scored && (!task.keep || areFitsOf(task.models[i], steps)));
  };
  return Array.isArray(result) && result.length === (task.labelings ?? task.models).length && result.every(isOutcome);
}

/** The result must have the shape that the task asks for. */
export function checkResult(task: Task, result: unknown): unknown {
  try {
    if (suits(task, result)) return result;
  } catch {
    // A part is missing.
  }
  throw invalidMessage("a worker's result does not suit its task");
}
