// What a thread of `createPool` runs.
import type { MessagePort } from "node:worker_threads";
import { move, transferableSymbol, valueSymbol } from "piscina";
import type { Progress } from "../core/contract.js";
import { adoptSettings, type Settings } from "../core/runtime.js";
import type { Task, TaskData } from "../core/tasks.js";
import { methods } from "../methods/registry.js";
import { buffersIn, perform } from "./perform.js";

export interface PoolOrder {
  readonly task: Task;
  readonly data: TaskData;
  readonly settings: Settings;
  readonly progress?: MessagePort;
}

export default function work({ task, data, settings, progress }: PoolOrder): unknown {
  adoptSettings(settings);
  const onProgress = progress && ((step: Progress) => progress.postMessage(step));
  const reply = perform(task, data, methods, { onProgress });
  return move({ [transferableSymbol]: [...buffersIn(reply)], [valueSymbol]: reply });
}
