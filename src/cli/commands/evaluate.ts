import type { Command } from "commander";
import type { Declaration } from "../../core/contract.js";
import { count } from "../../core/errors.js";
import { Pipeline } from "../../core/pipeline.js";
import { backendInfo } from "../../core/runtime.js";
import { crossValidate } from "../../evaluation/cross-validate.js";
import { findMethod } from "../../methods/registry.js";
import { cleaningSteps } from "../../preprocessing/cleaning.js";
import { cleaningOf } from "../cleaning.js";
import { addContextFlags } from "../context.js";
import { addDataFlags } from "../data.js";
import { addCommonFlags, type CommonFlags, usageError } from "../flags.js";
import { optionsFromData } from "../images.js";
import { note, percent, print, toTable } from "../output.js";
import { withProgress } from "../progress.js";
import { addProtocolFlags, type ProtocolFlags, readProtocol } from "../protocol.js";
import { addRecipeFlags, type RecipeFlags, readRecipe } from "../recipe.js";

function checkCanClassify({ name, roles }: Declaration): void {
  if (roles.includes("clusterer")) throw usageError(`${name} finds clusters. Use \`subspace cluster\`.`);
  if (roles.includes("metric") && !roles.includes("transformer") && !roles.includes("classifier")) {
    throw usageError(`${name} gives distances, but no features to classify. Use \`subspace rank\`.`);
  }
}

async function evaluate(path: string | undefined, flags: CommonFlags & RecipeFlags & ProtocolFlags): Promise<void> {
  checkCanClassify(findMethod(flags.method).declaration);
  const { X, y, splits, description, context, imageShape, categories } = await readProtocol(path, flags);
  const { method, front, back } = readRecipe(flags, optionsFromData(flags.method, { imageShape }));
  const pipeline = new Pipeline([...cleaningSteps(cleaningOf({ X, categories }, context.target)), ...front, ...back]);

  const start = performance.now();
  const { accuracy, warnings } = withProgress(method.name, splits.length, ({ onProgress, onFit }) =>
    crossValidate(pipeline, X, y, { ...context, splits, onProgress, onSplit: onFit }),
  );
  const seconds = (performance.now() - start) / 1000;
  for (const warning of warnings) note(warning);

  const backend = backendInfo().name;
  const classes = new Set(y).size;
  if (flags.json) {
    return print(
      JSON.stringify({ method: method.name, backend, rows: X.rows, features: X.cols, classes, accuracy, seconds }),
    );
  }
  const spread = splits.length > 1 ? ` ± ${(100 * accuracy.std).toFixed(1)}` : "";
  print(
    toTable([
      ["data", `${count(X.rows, "row")}, ${count(X.cols, "feature")}, ${count(classes, "class", "classes")}`],
      ["model", pipeline.steps.map((step) => step.name).join(" → ")],
      ["accuracy", `${percent(accuracy.mean)}${spread} (${description})`],
      ["time", `${seconds.toFixed(2)} s, ${backend} backend`],
    ]),
  );
}

export function addEvaluate(program: Command): void {
  const command = program.command("evaluate [data]").description("score one method on held-out rows").action(evaluate);
  for (const add of [addRecipeFlags, addProtocolFlags, addContextFlags, addDataFlags, addCommonFlags]) add(command);
}
