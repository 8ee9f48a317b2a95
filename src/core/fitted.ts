// What a fit leaves, as plain data that can be saved or sent to another thread.
import type { Label } from "./labels.js";
import type { StepSpec } from "./spec.js";
import type { Tensors } from "./state.js";

/** What an estimator that is made of others learns, besides its state. Like the rest of a fit, it is plain data. */
export interface Composite {
  /** The steps of each pipeline that it keeps. */
  readonly members: readonly (readonly FittedStep[])[];
  /** JSON. */
  readonly findings: object;
}

export interface FittedStep extends StepSpec {
  readonly fitted: Fitted;
}

/** The outcome of one fit. It is never changed, only replaced. */
export interface Fitted<State = Tensors> {
  readonly features: number;
  readonly viewWidths: readonly number[];
  /** Empty if the method is unsupervised. */
  readonly classes: readonly Label[];
  readonly state: State;
  readonly history: readonly number[];
  readonly converged: boolean;
  readonly warnings: readonly string[];
  readonly composite?: Composite;
}
