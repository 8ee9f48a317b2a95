import { selection } from "../backend/select.js";
import { overflowError } from "./checks.js";
import type { FitContext } from "./contract.js";
import { SubspaceError, show, suggestion } from "./errors.js";
import type { Composite } from "./fitted.js";
import { checkLabels, type EncodedLabels, encodeLabels, type Label } from "./labels.js";
import type { Matrix } from "./matrix.js";
import { type Crossing, callOn } from "./operation.js";
import { checkPairLists, type PairSource } from "./pairs.js";
import type { Progress } from "./progress.js";
import { Samples } from "./views.js";

export interface StoppingRule {
  readonly maxIter: number;
  readonly tol: number;
}

/** A C++ solver by name, with the types of what starts it and of what it finishes with. */
export interface Solver<Input, Output> {
  readonly name: string;
  readonly signature?: (args: Input) => Output;
}

export const solver = <Input extends Crossing<Input>, Output>(name: string): Solver<Input, Output> => ({ name });

const CONTEXT_FIELDS = ["domains", "groups", "pairs", "target", "signal", "onProgress", "viewWidths"];

/** `others` are the fields that the caller takes besides. */
export function checkContext<Context extends FitContext>(context: Context, others: readonly string[] = []): Context {
  const invalid = (message: string) => new SubspaceError("INVALID_OPTION", message);
  if (typeof context !== "object" || context === null) {
    throw invalid(`The third argument of fit must be an object, not ${show(context)}.`);
  }
  const known = [...CONTEXT_FIELDS, ...others];
  const unknown = Object.keys(context).find((name) => !known.includes(name));
  if (unknown !== undefined) throw invalid(`fit takes no "${unknown}".${suggestion(unknown, known)}`);
  const { signal, onProgress } = context;
  if (signal !== undefined && typeof signal?.aborted !== "boolean") {
    throw invalid(`signal must be an AbortSignal, not ${show(signal)}.`);
  }
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw invalid(`onProgress must be a function, not ${show(onProgress)}.`);
  }
  return context;
}

/** One fit in progress: its checked inputs, and the loop that drives every iterative solver. */
export class Training {
  readonly samples: Samples;
  /** Each row's class, numbered from 0. Empty if the method is unsupervised. */
  readonly labels: Uint32Array;
  readonly classes: readonly Label[];
  readonly classCount: number;
  readonly context: FitContext;
  readonly history: number[] = [];
  readonly warnings: string[] = [];
  converged = true;
  composite: Composite | undefined;
  readonly method: string;

  constructor(method: string, samples: Samples, labels: EncodedLabels, context: FitContext) {
    this.method = method;
    this.labels = labels.codes;
    this.classes = labels.classes;
    this.classCount = labels.classes.length;
    this.context = checkContext(context);
    this.samples = samples.cutInto(context.viewWidths);
    this.stopIfAborted();
  }

  /** The views side by side. It may be the user's own memory, so copy it to keep it. */
  get X(): Matrix {
    return this.samples.X;
  }

  get viewWidths(): readonly number[] {
    return this.samples.viewWidths;
  }

  /** The pairs that were listed, or else those that the labels and domains imply. */
  get pairs(): PairSource {
    const { pairs } = this.context;
    return pairs === undefined
      ? { labels: this.labels, domains: this.domains }
      : checkPairLists(pairs, this.samples.rows);
  }

  /** Each row's domain, numbered from 0 in the order of their labels, if domains were given. */
  get domains(): Uint32Array | undefined {
    const { domains } = this.context;
    return domains === undefined ? undefined : encodeLabels(checkLabels(domains, this.samples.rows, "domains")).codes;
  }

  /** The unlabelled rows, if any were given. Like X, they may be the user's own memory. */
  get target(): Matrix | undefined {
    if (this.context.target === undefined) return undefined;
    const { X: target } = Samples.read(this.context.target, "target");
    if (target.cols === this.X.cols) return target;
    throw new SubspaceError("SHAPE_MISMATCH", `X has ${this.X.cols} columns, but target has ${target.cols}.`);
  }

  stopIfAborted(): void {
    const { signal } = this.context;
    if (signal?.aborted)
      throw new SubspaceError("ABORTED", `Fitting ${this.method} was aborted.`, { cause: signal.reason });
  }

  /** Records an iteration, tells the user of it, and stops if they ask. */
  report(progress: Omit<Progress, "method">): void {
    this.history.push(progress.objective);
    this.context.onProgress?.({ method: this.method, ...progress });
    this.stopIfAborted();
  }

  /** Passes on the result of an operation, and keeps its `warning`, if it has one. */
  keepWarning<Output extends object>(result: Output & { warning?: string }): Output {
    if (result.warning !== undefined) this.warnings.push(result.warning);
    return result;
  }

  /** Steps a solver until its change is at most `tol`, or `maxIter` times, and returns what it finishes with. */
  iterate<Input extends Crossing<Input>, Output extends object>(
    solver: Solver<Input, Output>,
    args: Input & StoppingRule,
  ): Output {
    const { maxIter, tol } = args;
    // The handle belongs to this backend, even if a callback selects the other.
    const { backend } = selection();
    const { done, ...handle } = callOn<{ handle: number; done: number }>(backend, solver.name, args);
    try {
      let converged = done === 1;
      for (let iteration = 1; iteration <= maxIter && !converged; iteration++) {
        const { objective, change } = callOn<{ objective: number; change: number }>(backend, "solver.step", handle);
        if (!Number.isFinite(objective)) throw overflowError(this.method);
        converged = change <= tol;
        this.report({ iteration, maxIter, objective });
      }
      this.converged &&= converged;
      return this.keepWarning(callOn<Output>(backend, "solver.finish", handle));
    } finally {
      callOn(backend, "solver.free", handle);
    }
  }
}
