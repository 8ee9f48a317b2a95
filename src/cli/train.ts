// What the commands that train on a whole file share.
import type { Estimator } from "../core/contract.js";
import { findMethod } from "../methods/registry.js";
import { buildPipeline, type PipelineOptions } from "../workflow/build-pipeline.js";
import type { PreparedData } from "../workflow/prepare-data.js";
import { type ContextFlags, readGrouped } from "./context.js";
import type { DataFlags } from "./data.js";
import { note } from "./output.js";
import { withProgress } from "./progress.js";
import { type Recipe, type RecipeFlags, readRecipe } from "./recipe.js";

export type TrainingFlags = RecipeFlags & DataFlags & ContextFlags;

/** Reads a file that needs labels only if one of the named methods does. */
export function readForMethods(path: string | undefined, flags: DataFlags, names: readonly (string | undefined)[]) {
  const supervised = names.some((name) => name !== undefined && findMethod(name).declaration.supervised);
  return readGrouped(path, { ...flags, labelsOptional: supervised ? undefined : true });
}

/** Fits the steps, behind whatever cleaning the data needs. */
export async function train(steps: readonly Estimator[], data: PreparedData, options: PipelineOptions) {
  const { X, y, context } = data;
  const built = buildPipeline(data, steps, options);
  await withProgress(steps[steps.length - 1].name, ({ onProgress }) =>
    built.model.fit(X, y.length > 0 ? y : undefined, { ...context, onProgress }),
  );
  const { warnings, remarks } = data.audit.separate(built.model.warnings);
  for (const remark of remarks) note(remark);
  return { ...built, warnings: [...data.audit.warnings, ...warnings] };
}

/** The flags' recipe, behind whatever cleaning the data needs. */
export function recipeFor(data: PreparedData, flags: RecipeFlags): Recipe {
  const recipe = readRecipe(flags, data.dataset);
  return { ...recipe, front: buildPipeline(data, recipe.front, { classifier: false }).model.steps };
}
