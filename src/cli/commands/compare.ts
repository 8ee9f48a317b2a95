import type { Command } from "commander";
import { count } from "../../core/errors.js";
import type { Scoring } from "../../evaluation/class-scores.js";
import { type Split, splitTrainingOn } from "../../evaluation/splits.js";
import { writeAtomically } from "../../io/files.js";
import { saveWithNotes } from "../../io/model/save.js";
import { AutoClassifier } from "../../methods/auto/auto-classifier.js";
import type { Comparison } from "../../methods/auto/comparison.js";
import { describeMembers } from "../../workflow/findings-text.js";
import { notesOf } from "../../workflow/model-notes.js";
import { rowsOf } from "../../workflow/prepare-data.js";
import { autoOptionsFor } from "../../workflow/train-model.js";
import { addContextFlags, filesRead } from "../context.js";
import { addDataFlags } from "../data.js";
import { addCommonFlags, type CommonFlags, decimalNumber, repeated, usageError } from "../flags.js";
import { note, print, refuseToOverwrite, toTable, warningRows } from "../output.js";
import {
  checkPermutations,
  type PermutationFlags,
  permutationRows,
  permutationsOption,
  testPermutations,
} from "../permutations.js";
import { addPoolFlags, withPool } from "../pool.js";
import { withProgress } from "../progress.js";
import { addProtocolFlags, type ProtocolFlags, scoringFlag, splitsOf } from "../protocol.js";
import { readSettings, seedOption } from "../recipe.js";
import { addReportFlag, checkReportPath, type ReportFlags, reportComparison } from "../report.js";
import { readScoredData, type ScoredData, scoreOn } from "../scored-data.js";
import * as summary from "../summary.js";

interface Flags extends CommonFlags, PermutationFlags, ProtocolFlags, ReportFlags {
  methods?: string;
  time?: number;
  scoring?: Scoring;
  holdout?: number;
  set?: string[];
}

const splitTestingOn = (test: readonly number[], rows: number) => ({ train: splitTrainingOn(test, rows).test, test });

/** The rows for model selection and those for testing, if the user has said which. */
async function fixedSplit(data: ScoredData, flags: Flags): Promise<Split | undefined> {
  if (flags.splits === undefined && flags.trainPerClass === undefined) return data.given;
  const { splits } = await splitsOf(data, { ...flags, repeats: 1 });
  if (splits.length > 1) note("Only the first split is used. `evaluate --method AutoClassifier` scores them all.");
  return splits[0];
}

function optionsFor(data: ScoredData, flags: Flags, isSplit: boolean) {
  const { methods, time, scoring, holdout, folds, repeats, seed } = flags;
  if (isSplit && holdout !== undefined) throw usageError("--holdout is not needed, since there are test rows.");
  return {
    methods: methods === "all" ? ("all" as const) : methods?.split(",").map((name) => name.trim()),
    timeLimit: time,
    holdout: isSplit ? 0 : holdout,
    ...{ scoring, folds, repeats, seed },
    ...autoOptionsFor(data),
    ...readSettings(AutoClassifier, flags.set),
  };
}

function rankingOf({ results, scoring, splits }: Comparison): string {
  const rows = results.map(({ method, description, score, seconds = 0, tiedWithBest, droppedEarly }, place) => [
    `${place + 1}${tiedWithBest && results.filter((other) => other.tiedWithBest).length > 1 ? " =" : ""}`,
    method,
    summary.describeScores(score),
    droppedEarly ? `${score.folds.length} of ${splits}` : String(splits),
    `${Math.ceil(1000 * seconds)} ms`,
    description,
  ]);
  return toTable([["", "method", summary.SCORE_NAMES[scoring], "splits", "a fit", "its best model"], ...rows]);
}

function verdictOf(comparison: Comparison): string[][] {
  const { results, failed, skipped, chosen, holdout } = comparison;
  const { labelled } = summary;
  const tied = results.filter(({ tiedWithBest }) => tiedWithBest).length;
  const { joined, members } = describeMembers(comparison);
  const kept = chosen.length > 1 ? [`a ${joined}:`, ...members.map((member) => `  ${member}`)] : chosen;
  const leaders =
    tied > 1 ? `These rows cannot tell the ${tied} methods marked = apart.` : `${results[0].method} is clearly ahead.`;
  return [
    ...labelled("leaders", results.length > 1 ? [leaders] : []),
    ...labelled(
      "failed",
      failed.map(({ method, reason }) => `${method}: ${reason}`),
    ),
    ...labelled(
      "not tried",
      skipped.length > 0 ? [`${count(skipped.length, "method")}; --json and --report say why`] : [],
    ),
    ...labelled("chosen", kept),
    ["accuracy", holdout ? summary.describeHoldout(holdout) : "No rows were held out to measure it."],
  ];
}

async function compare(path: string | undefined, flags: Flags): Promise<void> {
  refuseToOverwrite(flags.output, filesRead(path, flags));
  checkPermutations(flags);
  checkReportPath(flags, filesRead(path, flags));
  const splitsItself = (flags.splits ?? flags.trainPerClass) !== undefined;
  if (splitsItself && flags.test !== undefined)
    throw usageError("--test cannot be used with --train-per-class or --splits.");
  const data = await readScoredData(path, flags, { useOwnTest: !splitsItself, holdsOut: flags.holdout !== 0 });
  refuseToOverwrite(flags.output, data.dataset.files ?? []);
  const split = await fixedSplit(data, flags);
  const model = new AutoClassifier(optionsFor(data, flags, split !== undefined));

  const start = performance.now();
  const { X, y, context } = rowsOf(data, split?.train);
  await withProgress("Comparing", ({ onProgress }) =>
    withPool(flags, (pool) => model.fitAsync(X, y, { ...context, onProgress, pool })),
  );
  const holdout = split && scoreOn(model, data, split.test);
  const comparison = { ...model.comparison, ...(holdout && { holdout }) };
  const seconds = summary.secondsSince(start);
  // The whole choice is made again for each shuffle, and the folds take the place of its own holdout.
  const folds = Math.min(model.options.folds, new Set(Array.from(context.groups ?? y.keys())).size);
  const permutation = await testPermutations(model.clone({ holdout: 0 }), data, flags, {
    ...(split ? { splits: [split] } : { folds }),
    scoring: comparison.scoring,
  });
  const ofFit = data.audit.separate(model.warnings);
  for (const remark of new Set([...ofFit.remarks, ...(permutation?.warnings ?? [])])) note(remark);
  const { rows: held = [], folds: shares = 1 } = comparison.holdout ?? {};
  const known = data.given || held.length === 0 || shares > 1 ? [] : [split ?? splitTestingOn(held, X.rows)];
  const warnings = [...data.audit.warningsFor(known), ...ofFit.warnings];

  if (flags.json)
    print(
      JSON.stringify({ ...summary.factsOf(data), ...comparison, permutation, seconds, model: flags.output, warnings }),
    );
  else {
    const effort = `${summary.describeTime(seconds)}, ${count(comparison.candidates, "candidate")}`;
    print(`${rankingOf(comparison)}\n`);
    print(
      toTable([
        ["data", summary.describeSize(data)],
        ...verdictOf(comparison),
        ...warningRows(warnings),
        ...summary.holdoutRows(comparison.holdout),
        ...permutationRows(permutation),
        ["time", effort],
      ]),
    );
  }
  if (flags.output !== undefined) {
    await writeAtomically(flags.output, saveWithNotes(model, notesOf({ ...data.dataset, X })));
    note(`Wrote the model, fitted on ${count(X.rows, "row")}: ${flags.output}`);
  }
  await reportComparison(flags, data, { comparison, model, permutation, warnings });
}

export function addCompare(program: Command): void {
  const command = program
    .command("compare [data]")
    .description("try the methods that suit the data, rank them, and keep the best")
    .option("-o, --output <model>", "save the chosen model")
    .action(compare)
    .optionsGroup("The comparison:")
    .option("--time <seconds>", "end within about this long", decimalNumber)
    .option("--methods <list>", "such as LDA,SVC, or all (default: those that suit the data)")
    .addOption(scoringFlag())
    .option("--holdout <share>", "the share of rows that judges the choice (default: 0.2)", decimalNumber)
    .option("--set <option=value>", "another option of AutoClassifier; may be repeated", repeated)
    .addOption(permutationsOption())
    .addOption(seedOption());
  addProtocolFlags(command, "choose on all the data, and test the choice on this file");
  for (const add of [addReportFlag, addContextFlags, addDataFlags, addCommonFlags, addPoolFlags]) add(command);
}
