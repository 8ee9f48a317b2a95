// From --folds, --groups, --train-per-class, --splits and --test to the rows that a model is trained and tested on.
import { type Command, Option } from "commander";
import { count } from "../core/errors.js";
import { scoringOption } from "../evaluation/class-scores.js";
import { groupKFold, perClassSplits, type Split, stratifiedKFold } from "../evaluation/splits.js";
import { readSplits } from "../io/read-splits.js";
import { asksForGroups, groupsOption } from "./context.js";
import { usageError, wholeNumber } from "./flags.js";
import { readScoredData, type ScoredData, type ScoredFlags } from "./scored-data.js";

export interface ProtocolFlags extends ScoredFlags {
  repeats?: number;
  seed: number;
}

export interface Protocol {
  readonly splits: readonly Split[];
  readonly description: string;
}

/** `testHelp` says what the command does with a test file. */
export function addProtocolFlags(command: Command, testHelp: string): Command {
  const perClass = new Option("--train-per-class <k>", "train on k random rows of each class").argParser(wholeNumber);
  const fixed = new Option("--splits <file>", 'JSON with fixed training rows, from 0: { "train": [[0, 1, 5], ...] }');
  return command
    .optionsGroup("The splits:")
    .option("--folds <k>", "stratified cross-validation (the default, with 5 folds)", wholeNumber)
    .addOption(groupsOption())
    .addOption(perClass.conflicts(["folds", "splits"]))
    .option("--repeats <r>", "how often to fold, or how many --train-per-class splits (default: 10)", wholeNumber)
    .addOption(fixed.conflicts(["folds", "repeats"]))
    .option("--test <file>", testHelp);
}

export const scoringFlag = () =>
  new Option("--scoring <score>", "what ranks the candidates (default: accuracy)").choices(scoringOption.choices ?? []);

const describeTest = ({ test }: Split) => count(test.length, "test row");

/** The splits of the rows that did not come as test rows. Those stand first, so their numbers hold in the whole. */
export async function splitsOf(data: ScoredData, flags: ProtocolFlags): Promise<Protocol> {
  const { folds, trainPerClass, repeats, seed } = flags;
  const rows = data.given?.train.length ?? data.y.length;
  const y = data.y.slice(0, rows);
  const groups = data.context.groups && Array.from(data.context.groups).slice(0, rows);
  if (flags.splits !== undefined) {
    const splits = await readSplits(flags.splits, rows);
    return { splits, description: count(splits.length, "fixed split") };
  }
  if (trainPerClass !== undefined) {
    const splits = perClassSplits(y, { trainPerClass, repeats, seed });
    return { splits, description: `${count(splits.length, "split")}, ${trainPerClass} of each class to train` };
  }
  const splits = groups
    ? groupKFold(y, groups, { folds, repeats, seed })
    : stratifiedKFold(y, { folds, repeats, seed });
  const times = repeats !== undefined && repeats > 1 ? `${repeats} × ` : "";
  const kind = groups ? ` of ${count(new Set(groups).size, "group")}` : "";
  return { splits, description: `${times}${count(splits.length / (repeats ?? 1), "fold")}${kind}` };
}

/** For a command that either tests on a test file or splits the rows itself. */
export async function readProtocol(path: string | undefined, flags: ProtocolFlags): Promise<ScoredData & Protocol> {
  const { folds, trainPerClass, repeats, splits } = flags;
  const splitsItself = (folds ?? trainPerClass ?? repeats ?? splits) !== undefined || asksForGroups(flags);
  if (splitsItself && flags.test !== undefined) {
    throw usageError("--test cannot be used with --folds, --groups, --train-per-class, --repeats or --splits.");
  }
  const data = await readScoredData(path, flags, { useOwnTest: !splitsItself });
  const { given } = data;
  return { ...data, ...(given ? { splits: [given], description: describeTest(given) } : await splitsOf(data, flags)) };
}
