import { Presets, SingleBar } from "cli-progress";
import type { Progress } from "../core/contract.js";

const QUIET_MILLISECONDS = 400;
const RESOLUTION = 1000;

export interface Tracker {
  onProgress(progress: Progress): void;
  /** One of the fits has ended. */
  onFit(): void;
}

/** Runs `fits` fits under a bar, which appears only on a terminal and only once the work has proved long. */
export function withProgress<T>(title: string, fits: number, work: (tracker: Tracker) => T): T {
  const format = `${title} {bar} {percentage} %  {detail}`;
  // With line wrapping left alone, Ctrl-C cannot leave the terminal in a changed state.
  const bar = new SingleBar({ format, barsize: 30, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  const start = performance.now();
  let shown = false;
  let done = 0;

  const show = (fraction: number, step: string) => {
    if (performance.now() - start < QUIET_MILLISECONDS) return;
    const value = Math.floor((RESOLUTION * (done + fraction)) / fits);
    const detail = fits > 1 ? `split ${Math.min(done + 1, fits)}/${fits}  ${step}` : step;
    if (shown) bar.update(value, { detail });
    else bar.start(RESOLUTION, value, { detail });
    shown = true;
  };
  try {
    return work({
      onProgress: ({ iteration, maxIter }) => show(iteration / maxIter, `iteration ${iteration}`),
      onFit: () => {
        done++;
        show(0, "");
      },
    });
  } finally {
    bar.stop();
  }
}
