// Doing a task. Every kind of worker comes here: the library's own threads, a pool's, and a queue's.
import { captureStep, type MethodClass, restoreSteps } from "../core/estimator.js";
import { Pipeline } from "../core/pipeline.js";
import type { Watch } from "../core/progress.js";
import type { ModelSpec } from "../core/spec.js";
import { failureOf, type Reply, reviveData, type Task, type TaskData } from "../core/tasks.js";
import { Samples } from "../core/views.js";
import { addMemoryPressure } from "../core/workers/snapshot.js";
import { runTrial } from "../evaluation/trial.js";

function resultOf(task: Task, data: TaskData, classes: readonly MethodClass[], watch: Watch): unknown {
  const build = (steps: ModelSpec) =>
    new Pipeline(
      restoreSteps(
        steps.map(({ method, options }) => ({ method, options })),
        classes,
      ),
    );
  if (task.kind === "trial")
    return runTrial({ ...task, models: task.models.map(build) }, { ...data, y: data.y ?? [] }, watch);
  const { X, y, viewWeights, ...context } = data;
  const model = build(task.steps);
  const rows =
    viewWeights === undefined ? X : Samples.read(X, "X", model.acceptsMissing).cutInto(context.viewWidths, viewWeights);
  return model.fit(rows, y, { ...context, ...watch }).steps.map(captureStep);
}

/** `data` may have been through a structured clone. It never throws. */
export function perform(task: Task, data: TaskData, classes: readonly MethodClass[], watch: Watch = {}): Reply {
  try {
    for (const matrix of [data.X, data.target]) if (matrix !== undefined) addMemoryPressure(matrix.data.buffer);
    return { result: resultOf(task, reviveData(data), classes, watch) };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

/** The memory of a reply's large arrays, which can be moved to another thread instead of copied. */
export function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer && value.byteLength > 2 ** 16) found.add(value.buffer);
  } else if (typeof value === "object" && value !== null) {
    for (const part of Object.values(value)) buffersIn(part, found);
  }
  return found;
}
