// One worker, with the same face in Node and in a browser.
import { node } from "../../backend/node.js";
import { isGranted } from "../../backend/permissions.js";
import { sandbox } from "../../backend/sandbox.js";
import { messageOf, SubspaceError } from "../errors.js";
import type { Progress } from "../progress.js";
import type { Settings } from "../runtime.js";
import type { Reply, Task, TaskData } from "../tasks.js";

/** A worker keeps `data` for the tasks that follow, until it is sent an order without a task. */
export interface Order {
  readonly task?: Task;
  readonly data?: TaskData;
  readonly settings?: Settings;
  readonly wantsProgress?: boolean;
}

export type Answer = Reply | { readonly progress: Progress };

export interface Thread {
  send(order: Order): void;
  /** Whether the process must wait for it. */
  keepAlive(isNeeded: boolean): void;
  /** Settles once the thread has exited, which a call into native code can put off. */
  terminate(): Promise<void>;
}

export interface Listener {
  onAnswer(answer: Answer): void;
  onLoss(error: SubspaceError): void;
}

function lostThread(cause: unknown): SubspaceError {
  const code = Object(cause).code === "ERR_WORKER_OUT_OF_MEMORY" ? "MEMORY_LIMIT" : "INTERNAL";
  return new SubspaceError(code, `A worker thread failed: ${messageOf(cause)}`, { cause });
}

function startInNode(node: NodeJS.Process, program: string, { onAnswer, onLoss }: Listener): Thread {
  // By default a worker gets a copy of the environment, for which Deno would stop to ask.
  const options = { eval: true, execArgv: [], env: isGranted({ name: "env" }) ? undefined : {} };
  const worker = new (node.getBuiltinModule("node:worker_threads").Worker)(program, options);
  worker.on("message", (answer: Answer) => onAnswer(sandbox?.localize(answer) ?? answer));
  worker.on("error", (cause) => onLoss(lostThread(cause)));
  worker.on("exit", (status) => onLoss(lostThread(`it ended with status ${status}.`)));
  const exited = new Promise<void>((resolve) => worker.on("exit", () => resolve()));
  return {
    send: (order) => worker.postMessage(order),
    keepAlive: (isNeeded) => (isNeeded ? worker.ref() : worker.unref()),
    terminate: () => {
      void worker.terminate();
      return exited;
    },
  };
}

function blocked(cause: unknown): SubspaceError {
  const remedy =
    typeof Worker !== "function"
      ? "There are none here"
      : cause instanceof TypeError && "trustedTypes" in globalThis
        ? "The page requires Trusted Types, so it needs a default policy that allows blob: script URLs"
        : "If the page has a content security policy, it must allow `worker-src blob:`";
  const message = `A Web Worker could not be started. ${remedy}. Calls that are not async, such as fit, need no worker.`;
  return new SubspaceError("BACKEND_UNAVAILABLE", message, { cause });
}

function startInBrowser(program: string, { onAnswer, onLoss }: Listener): Thread {
  if (typeof Worker !== "function") throw blocked(undefined);
  const url = URL.createObjectURL(new Blob([program], { type: "text/javascript" }));
  try {
    const worker = new Worker(url);
    worker.onmessage = ({ data }) => onAnswer(data);
    worker.onerror = (event) => {
      event.preventDefault();
      onLoss(event.message ? new SubspaceError("INTERNAL", `A Web Worker failed: ${event.message}`) : blocked(event));
    };
    // A browser does not tell when a worker has exited.
    const terminate = async () => {
      worker.terminate();
      URL.revokeObjectURL(url);
    };
    return { send: (order) => worker.postMessage(order), keepAlive: () => {}, terminate };
  } catch (cause) {
    URL.revokeObjectURL(url);
    throw blocked(cause);
  }
}

export function startThread(program: string, listener: Listener): Thread {
  if (node === undefined) return startInBrowser(program, listener);
  try {
    return startInNode(node, program, listener);
  } catch (cause) {
    throw lostThread(cause);
  }
}

export const coreCount = (): number =>
  node?.getBuiltinModule("node:os").availableParallelism() ?? (globalThis.navigator?.hardwareConcurrency || 2);
