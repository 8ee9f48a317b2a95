import type { Command } from "commander";
import { count } from "../../core/errors.js";
import { Pipeline } from "../../core/pipeline.js";
import { describeValue } from "../../core/spec.js";
import type { Scoring } from "../../evaluation/class-scores.js";
import { gridSearchAsync, randomSearchAsync, type SearchResult } from "../../evaluation/search.js";
import { writeAtomically } from "../../io/files.js";
import { saveWithNotes } from "../../io/model/save.js";
import { notesOf } from "../../workflow/model-notes.js";
import { rowsOf } from "../../workflow/prepare-data.js";
import { addContextFlags, filesRead } from "../context.js";
import { addDataFlags } from "../data.js";
import { addCommonFlags, type CommonFlags, repeated, wholeNumber } from "../flags.js";
import { readGrid } from "../grid.js";
import { note, print, refuseToOverwrite, toTable, warningRows } from "../output.js";
import { addPoolFlags, type PoolFlags, withPool } from "../pool.js";
import { withProgress } from "../progress.js";
import { addProtocolFlags, type ProtocolFlags, scoringFlag, splitsOf } from "../protocol.js";
import { addRecipeFlags, checkCanClassify, type RecipeFlags } from "../recipe.js";
import { readScoredData, scoreOn } from "../scored-data.js";
import * as summary from "../summary.js";
import { recipeFor } from "../train.js";

interface Flags extends CommonFlags, PoolFlags, RecipeFlags, ProtocolFlags {
  grid?: string[];
  random?: number;
  scoring?: Scoring;
  output?: string;
}

const SHOWN = 10;

/** As --set takes it, quoted for a shell if need be. */
function toFlag([name, value]: [string, unknown]): string {
  const setting = `${name}=${typeof value === "string" ? value : JSON.stringify(value)}`;
  return `--set ${/^[\w.=+-]+$/.test(setting) ? setting : `'${setting}'`}`;
}

function rankingOf(results: SearchResult["results"], scoring: Scoring): string {
  const rows = results
    .slice(0, SHOWN)
    .map(({ score, options }, place) => [
      String(place + 1),
      summary.describeScores(score),
      ...Object.values(options).map(describeValue),
    ]);
  return toTable([["", summary.SCORE_NAMES[scoring], ...Object.keys(results[0].options)], ...rows]);
}

async function tune(path: string | undefined, flags: Flags): Promise<void> {
  checkCanClassify(flags.method);
  const { output, random, seed, scoring = "accuracy" } = flags;
  refuseToOverwrite(output, filesRead(path, flags));
  const data = await readScoredData(path, flags, { useOwnTest: true });
  refuseToOverwrite(output, data.dataset.files ?? []);
  const { given } = data;
  const { splits, description } = await splitsOf(data, flags);
  const recipe = recipeFor(data, flags);
  const { space: grid, named } = readGrid(flags, recipe);

  const start = performance.now();
  const { X, y, context } = rowsOf(data, given?.train);
  const untuned = new Pipeline([...recipe.front, ...recipe.back]);
  const { model, ...found } = await withProgress(recipe.method.name, ({ onSplit }) => {
    const options = { ...context, splits, grid, scoring, seed, onSplit, refit: (output ?? given) !== undefined };
    return withPool(flags, (pool) =>
      random === undefined
        ? gridSearchAsync(untuned, X, y, { ...options, pool })
        : randomSearchAsync(untuned, X, y, { ...options, pool, nCandidates: random }),
    );
  });
  const holdout = given ? scoreOn(model, data, given.test) : null;
  const seconds = summary.secondsSince(start);
  const results = found.results.map((result) => ({ ...result, options: named(result.options) }));
  const failed = found.failed.map((failure) => ({ ...failure, options: named(failure.options) }));
  const warnings = [...data.audit.warningsFor(splits), ...data.audit.separate(found.warnings).warnings];

  if (flags.json) {
    const facts = { method: recipe.method.name, ...summary.factsOf(data), scoring };
    print(JSON.stringify({ ...facts, best: results[0], results, failed, holdout, seconds, model: output, warnings }));
  } else {
    const reasons = [...new Set(failed.map(({ reason }) => reason))].slice(0, 3);
    const biasNote =
      "The best score was used for model selection, so it is a little high. --test gives an unbiased one.";
    print(`${rankingOf(results, scoring)}\n`);
    print(
      toTable([
        ["data", summary.describeSize(data)],
        ["tried", `${count(results.length + failed.length, "setting")} on ${description}`],
        ...reasons.map((reason) => [
          "failed",
          `${failed.filter((other) => other.reason === reason).length}: ${reason}`,
        ]),
        ["best", Object.entries(results[0].options).map(toFlag).join(" ")],
        ["accuracy", holdout ? summary.describeHoldout(holdout) : biasNote],
        ...warningRows(warnings),
        ...summary.holdoutRows(holdout),
        ["time", summary.describeTime(seconds)],
      ]),
    );
  }
  if (output === undefined) return;
  for (const remark of data.audit.separate(model.warnings).remarks) note(remark);
  await writeAtomically(
    output,
    saveWithNotes(model, { ...notesOf({ ...data.dataset, X }), transformSteps: recipe.front.length }),
  );
  note(`Wrote the model, fitted on ${count(X.rows, "row")}: ${output}`);
}

export function addTune(program: Command): void {
  const command = program
    .command("tune [data]")
    .description("search one method's options")
    .option("-o, --output <model>", "save the best model")
    .action(tune);
  addRecipeFlags(command)
    .optionsGroup("The search:")
    .option(
      "--grid <option=values>",
      "a,b,c or low:high:count; may be repeated (default: the declared grids)",
      repeated,
    )
    .option("--random <n>", "draw n settings, instead of trying all; --grid may then be low:high", wholeNumber)
    .addOption(scoringFlag());
  addProtocolFlags(command, "score the best model on this file");
  for (const add of [addContextFlags, addDataFlags, addCommonFlags, addPoolFlags]) add(command);
}
