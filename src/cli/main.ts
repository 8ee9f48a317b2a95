#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { withoutPasswords } from "../batch/queue/address.js";
import { SubspaceError } from "../core/errors.js";
import { VERSION } from "../version.js";
import { addPredict, addTransform } from "./commands/apply.js";
import { addBatch } from "./commands/batch.js";
import { addBench } from "./commands/bench.js";
import { addCluster } from "./commands/cluster.js";
import { addCompare } from "./commands/compare.js";
import { addEvaluate } from "./commands/evaluate.js";
import { addFit } from "./commands/fit.js";
import { addInfo } from "./commands/info.js";
import { addInspect } from "./commands/inspect.js";
import { addMethods } from "./commands/methods.js";
import { addRank } from "./commands/rank.js";
import { addSelect } from "./commands/select.js";
import { addTune } from "./commands/tune.js";
import { addWorker } from "./commands/worker.js";
import { applyRuntimeFlags } from "./flags.js";
import { catchStreamErrors, finishOutput, writeOutput } from "./streams.js";

const FAILURE = 1;
const WRONG_USAGE = 2;

const program = new Command("subspace")
  .description("Subspace learning for few samples and many features.")
  .version(VERSION)
  .configureOutput({ writeOut: writeOutput, outputError: (text, write) => write(withoutPasswords(text)) })
  .showHelpAfterError("Add --help to see the usage.")
  .exitOverride()
  .hook("preAction", (_, command) => applyRuntimeFlags(command.opts()));
for (const add of [
  addCompare,
  addEvaluate,
  addTune,
  addFit,
  addPredict,
  addTransform,
  addSelect,
  addCluster,
  addRank,
  addBatch,
  addWorker,
  addInspect,
  addMethods,
  addInfo,
  addBench,
])
  add(program);

function report(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
  } else if (error instanceof SubspaceError) {
    process.stderr.write(`error: ${withoutPasswords(error.message)}\n`);
    process.exitCode = error.code === "INVALID_OPTION" ? WRONG_USAGE : FAILURE;
  } else {
    throw error;
  }
}

catchStreamErrors();
await program.parseAsync().catch(report);
await finishOutput().catch(report);
