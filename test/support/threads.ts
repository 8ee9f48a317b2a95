import { onTestFinished } from "vitest";

/**
 * Threads that start from now on outlive their termination, as one in a long native call does, until `release`.
 * `most` is how many have been alive at once.
 */
export function slowExitingThreads() {
  const held = [];
  let [alive, isReleased] = [0, false];
  const seen = {
    most: 0,
    get terminated() {
      return held.length;
    },
    release() {
      isReleased = true;
      for (const terminate of held) terminate();
    },
  };
  const module = process.getBuiltinModule("node:worker_threads");
  const { Worker } = module;
  module.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      seen.most = Math.max(seen.most, ++alive);
      this.on("exit", () => alive--);
    }

    terminate() {
      const terminate = () => super.terminate();
      return isReleased ? terminate() : new Promise((resolve) => held.push(() => resolve(terminate())));
    }
  };
  onTestFinished(() => {
    module.Worker = Worker;
    seen.release();
  });
  return seen;
}
