// The main loop of the library's own worker threads. See src/core/workers/source.ts for how it gets there.
import { node } from "../backend/node.js";
import type { MethodClass } from "../core/estimator.js";
import type { Progress } from "../core/progress.js";
import { adoptSettings } from "../core/runtime.js";
import { failureOf, type TaskData } from "../core/tasks.js";
import type { Answer, Order } from "../core/workers/thread.js";
import { buffersIn, perform } from "./perform.js";

const isMethod = (value: unknown): value is MethodClass => typeof value === "function" && "declaration" in value;

/** `modules` are the exports of all that the program holds. */
export function serve(modules: readonly (object | undefined)[]): void {
  const classes = modules.flatMap((exports) => Object.values(exports ?? {}).filter(isMethod));
  const port = (node?.getBuiltinModule("node:worker_threads").parentPort ?? globalThis) as unknown as MessagePort;
  const answer = (message: Answer) => port.postMessage(message, [...buffersIn(message)]);
  let kept: TaskData | undefined;

  port.addEventListener("message", ({ data: { task, data, settings, wantsProgress } }: MessageEvent<Order>) => {
    kept = task && (data ?? kept);
    if (task === undefined || kept === undefined || settings === undefined) return;
    try {
      adoptSettings(settings);
      const onProgress = wantsProgress ? (progress: Progress) => answer({ progress }) : undefined;
      answer(perform(task, kept, classes, { onProgress }));
    } catch (error) {
      answer({ failure: failureOf(error) });
    }
  });
}
