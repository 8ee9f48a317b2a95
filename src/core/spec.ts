// A model as plain data, which can be written in a job file or sent to another thread or machine.

/** One estimator: its class's name, and the options that differ from the defaults or all of them. */
export interface StepSpec {
  readonly method: string;
  readonly options?: Readonly<Record<string, unknown>>;
}

/** The steps of a pipeline. */
export type ModelSpec = readonly StepSpec[];
