// Following a fit, and stopping it.

export interface Progress {
  readonly method: string;
  /** Counted from 1. The loop may end before `maxIter`. */
  readonly iteration: number;
  readonly maxIter: number;
  readonly objective: number;
}

export interface Watch {
  /** Checked before the fit and after every iteration. */
  readonly signal?: AbortSignal;
  /** Called after every iteration. What it throws ends the fit. */
  readonly onProgress?: (progress: Progress) => void;
}
