import type { Command } from "commander";
import { Pipeline } from "../../core/pipeline.js";
import { crossValidateAsync } from "../../evaluation/cross-validate.js";
import { addContextFlags, filesRead } from "../context.js";
import { addDataFlags } from "../data.js";
import { addCommonFlags, type CommonFlags } from "../flags.js";
import { note, print, toTable, warningRows } from "../output.js";
import {
  checkPermutations,
  type PermutationFlags,
  permutationRows,
  permutationsOption,
  testPermutations,
} from "../permutations.js";
import { addJobsFlag, withPool } from "../pool.js";
import { withProgress } from "../progress.js";
import { addProtocolFlags, type ProtocolFlags, readProtocol } from "../protocol.js";
import { addRecipeFlags, checkCanClassify, type RecipeFlags } from "../recipe.js";
import { addReportFlag, checkReportPath, type ReportFlags, reportEvaluation } from "../report.js";
import { describeScores, describeSize, describeTime, factsOf, SCORE_NAMES, secondsSince } from "../summary.js";
import { recipeFor } from "../train.js";

type Flags = CommonFlags & PermutationFlags & RecipeFlags & ProtocolFlags & ReportFlags;

async function evaluate(path: string | undefined, flags: Flags): Promise<void> {
  checkCanClassify(flags.method);
  checkPermutations(flags);
  checkReportPath(flags, filesRead(path, flags));
  const data = await readProtocol(path, flags);
  const { X, y, splits, context } = data;
  const { method, front, back } = recipeFor(data, flags);
  const model = new Pipeline([...front, ...back]);

  const start = performance.now();
  const validation = await withProgress(method.name, ({ onProgress, onSplit }) =>
    withPool(flags, (pool) =>
      crossValidateAsync(model, X, y, {
        ...context,
        pool,
        splits,
        onSplit,
        onProgress: splits.length > 1 ? undefined : onProgress,
      }),
    ),
  );
  const seconds = secondsSince(start);
  const permutation = await testPermutations(model, data, flags, { splits });
  const ofFits = data.audit.separate(validation.warnings);
  const remarks = [...new Set([...ofFits.remarks, ...(permutation?.warnings ?? [])])];
  for (const remark of remarks) note(remark);

  const warnings = [...data.audit.warningsFor(data.given ? [] : splits), ...ofFits.warnings];
  const { accuracy, balancedAccuracy, macroF1, auc } = validation;
  if (flags.json) {
    const { confusion } = validation;
    print(
      JSON.stringify({
        method: method.name,
        ...factsOf(data),
        accuracy,
        balancedAccuracy,
        macroF1,
        auc,
        confusion,
        permutation,
        seconds,
        warnings,
      }),
    );
  } else {
    print(
      toTable([
        ["data", describeSize(data)],
        ["model", model.steps.map((step) => step.name).join(" → ")],
        ["accuracy", `${describeScores(accuracy)} (${data.description})`],
        ...warningRows(warnings),
        [SCORE_NAMES.balancedAccuracy, describeScores(balancedAccuracy)],
        [SCORE_NAMES.macroF1, describeScores(macroF1)],
        ...(auc ? [["AUC", `${auc.mean.toFixed(3)}${auc.folds.length > 1 ? ` ± ${auc.std.toFixed(3)}` : ""}`]] : []),
        ...permutationRows(permutation),
        ["time", describeTime(seconds)],
      ]),
    );
  }
  await reportEvaluation(flags, data, { method: method.name, model, validation, permutation, warnings, remarks });
}

export function addEvaluate(program: Command): void {
  const command = program.command("evaluate [data]").description("score one method on held-out rows").action(evaluate);
  addProtocolFlags(addRecipeFlags(command), "train on all the data and test on this file").addOption(
    permutationsOption(),
  );
  for (const add of [addReportFlag, addContextFlags, addDataFlags, addCommonFlags, addJobsFlag]) add(command);
}
