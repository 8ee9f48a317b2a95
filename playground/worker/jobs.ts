import { applyModel, describeModel } from "./apply.js";
import { runBenchmark } from "./bench.js";
import { inspect } from "./inspect.js";
import { chooseModel, finishModel, scoreMethod } from "./train.js";

export const jobs = { inspect, scoreMethod, finishModel, chooseModel, describeModel, applyModel, runBenchmark };

export type JobName = keyof typeof jobs;
export type InputOf<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type ResultOf<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
