import { Presets, SingleBar } from "cli-progress";
import type { Progress } from "../core/progress.js";

const QUIET_MILLISECONDS = 400;
const RESOLUTION = 1000;

export interface Tracker {
  /** An iteration of the current part. */
  onProgress(progress: Progress): void;
  /** One of the parts has ended. */
  onSplit(progress: { readonly done: number; readonly total: number }): void;
}

/** Runs work under a bar, which appears only on a terminal and only once the work has proved long. */
export async function withProgress<T>(
  title: string,
  work: (tracker: Tracker) => T | Promise<T>,
  parts = 1,
): Promise<T> {
  const format = `${title} {bar} {percentage} %`;
  // With line wrapping left alone, Ctrl-C cannot leave the terminal in a changed state.
  const bar = new SingleBar({ format, barsize: 30, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  const start = performance.now();
  let shown = false;
  let finished = { done: 0, total: parts };

  const show = (fraction: number) => {
    if (performance.now() - start < QUIET_MILLISECONDS) return;
    const value = Math.floor((RESOLUTION * (finished.done + fraction)) / finished.total);
    if (shown) bar.update(value);
    else bar.start(RESOLUTION, value);
    shown = true;
  };
  try {
    return await work({
      onProgress: ({ iteration, maxIter }) => show(iteration / maxIter),
      onSplit: (progress) => {
        finished = progress;
        show(0);
      },
    });
  } finally {
    bar.stop();
  }
}
