// Having tasks done by a pool, and ending them all as soon as one fails or the caller aborts.

import { preloadInBrowser } from "../../backend/select.js";
import { SubspaceError, show } from "../errors.js";
import type { Progress, Watch } from "../progress.js";
import { type AsyncOptions, OPEN, type Task, type TaskData } from "../tasks.js";
import { defaultPool } from "./default-pool.js";
import { snapshot } from "./snapshot.js";

export interface Assignment extends Watch, AsyncOptions {
  /** Such as "Fitting LDA". */
  readonly activity: string;
  readonly data: TaskData;
  /** Those of the estimators that the tasks describe. */
  readonly classes: readonly object[];
}

export function checkPool(pool: unknown): void {
  if (pool === undefined || typeof Object(pool)[OPEN] === "function") return;
  throw new SubspaceError("INVALID_OPTION", `pool must come from createPool or connectQueue, not be ${show(pool)}.`);
}

function checkAssignment({ pool, classes }: Assignment): void {
  checkPool(pool);
  const foreign = classes.find((Method) => !Object.hasOwn(Method, "declaration"));
  if (foreign === undefined) return;
  throw new SubspaceError(
    "UNSUPPORTED",
    `Workers know only the library's own classes, and ${Reflect.get(foreign, "name")} is a subclass. Use fit.`,
  );
}

/** `work` is given a way to run tasks on the data. Each run gives the task's result, or throws its failure. */
export async function delegate<Result>(
  assignment: Assignment,
  work: (run: (task: Task) => Promise<unknown>) => Promise<Result>,
): Promise<Result> {
  checkAssignment(assignment);
  const { activity, classes, signal, onProgress, pool = defaultPool } = assignment;
  // A controller for each task, since a signal warns when it has many listeners.
  const running = new Set<AbortController>();
  let ending: { reason: unknown } | undefined;
  const end = (reason: unknown) => {
    ending ??= { reason };
    for (const controller of running) controller.abort();
  };
  const stopIfEnded = () => {
    if (ending !== undefined) throw ending.reason;
  };
  const abort = () => end(new SubspaceError("ABORTED", `${activity} was aborted.`, { cause: signal?.reason }));
  const relay = (progress: Progress) => {
    try {
      if (ending === undefined) onProgress?.(progress);
    } catch (error) {
      end(error);
    }
  };

  if (signal?.aborted) abort();
  stopIfEnded();
  signal?.addEventListener("abort", abort);
  try {
    const [data] = await Promise.all([snapshot(assignment.data), preloadInBrowser()]);
    stopIfEnded();
    const session = await pool[OPEN](data, classes);
    try {
      return await work(async (task) => {
        stopIfEnded();
        const controller = new AbortController();
        running.add(controller);
        const watch = { signal: controller.signal, onProgress: onProgress && relay };
        const reply = await session.run(task, watch).finally(() => running.delete(controller));
        stopIfEnded();
        if ("result" in reply) return reply.result;
        throw new SubspaceError(reply.failure.code, reply.failure.message);
      });
    } catch (error) {
      end(error);
      throw ending?.reason;
    } finally {
      await session.close();
    }
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}
