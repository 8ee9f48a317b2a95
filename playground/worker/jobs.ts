import { applyModel, describeModel } from "./apply.js";
import { runBenchmark } from "./bench.js";
import { describeData } from "./data.js";
import { chooseModel, finishModel, scoreMethod } from "./train.js";

export const jobs = { describeData, scoreMethod, finishModel, chooseModel, describeModel, applyModel, runBenchmark };
