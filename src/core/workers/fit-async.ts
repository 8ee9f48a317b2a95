import { structuredClone } from "../../backend/globals.js";
import { type AsyncFitContext, FITTED } from "../contract.js";
import type { Fitted, FittedStep } from "../fitted.js";
import { checkLabels, type Label } from "../labels.js";
import { type Described, specOf } from "../spec.js";
import { reviveSteps, type TaskData } from "../tasks.js";
import { checkContext } from "../training.js";
import { type Rows, Samples } from "../views.js";
import { delegate } from "./delegate.js";

interface Step extends Described {
  [FITTED]: Fitted | undefined;
}

const copied = (labels: ArrayLike<Label> | undefined | null, rows: number, name: string) =>
  labels === undefined || labels === null ? undefined : checkLabels(labels, rows, name);

/** The arguments of a fit as a task's data. The values of X are left for the worker to check, which takes a pass over them. */
export function dataToFit(X: Rows, y: ArrayLike<Label> | undefined, context: AsyncFitContext): TaskData {
  const { domains, groups, pairs, target, viewWidths } = checkContext(context, ["pool"]);
  const samples = Samples.unchecked(X, "X").cutInto(viewWidths);
  return {
    X: samples.X,
    viewWidths: samples.viewWidths,
    viewWeights: samples.viewWeights,
    y: y?.length === 0 ? undefined : copied(y, samples.rows, "y"),
    domains: copied(domains, samples.rows, "domains"),
    groups: copied(groups, samples.rows, "groups"),
    pairs: structuredClone(pairs),
    target: target === undefined ? undefined : Samples.unchecked(target, "target").X,
  };
}

/** Fits the steps as one pipeline in a worker. They change only once all of it has succeeded. */
export async function fitInWorker(steps: readonly Step[], data: TaskData, context: AsyncFitContext): Promise<void> {
  const activity = `Fitting ${steps.map(({ name }) => name).join(", ")}`;
  const { signal, onProgress, pool } = context;
  const assignment = { activity, data, classes: steps.map((step) => step.constructor), signal, onProgress, pool };
  const result = await delegate(assignment, (run) => run({ kind: "fit", steps: steps.map(specOf) }));
  for (const [i, { fitted }] of reviveSteps(result as FittedStep[]).entries()) steps[i][FITTED] = fitted;
}
