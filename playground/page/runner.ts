import type { OnProgress, Reply } from "../protocol.js";
import type { InputOf, JobName, ResultOf } from "../worker/jobs.js";

export class Cancelled extends Error {}

/** Runs one job at a time in a worker. A new job cancels any that is running. */
export class Runner {
  #worker: Worker | undefined;
  #reject: ((error: Error) => void) | undefined;

  async run<Name extends JobName>(name: Name, input: InputOf<Name>, tell?: OnProgress): Promise<ResultOf<Name>> {
    this.cancel();
    this.#worker ??= new Worker(new URL("worker.js", document.baseURI), { type: "module" });
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      worker.onerror = ({ message }) =>
        this.#end(new Error(message || "The worker could not be started. Reload the page."));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.kind === "progress") return tell?.(data.text, data.fraction);
        this.#reject = undefined;
        if (data.kind === "result") resolve(data.result as ResultOf<Name>);
        else reject(new Error(data.message));
      };
      worker.postMessage({ name, input });
    });
  }

  /** Ending the worker stops even a step that never looks at a signal. */
  cancel(): void {
    if (this.#reject !== undefined) this.#end(new Cancelled());
  }

  #end(reason: Error): void {
    this.#worker?.terminate();
    this.#reject?.(reason);
    this.#worker = this.#reject = undefined;
  }
}
