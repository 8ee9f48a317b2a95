// What the commands that train on a whole file share.
import type { Estimator } from "../core/contract.js";
import { Pipeline } from "../core/pipeline.js";
import { findMethod } from "../methods/registry.js";
import { cleaningSteps } from "../preprocessing/cleaning.js";
import { cleaningOf } from "./cleaning.js";
import { type ContextFlags, readContext } from "./context.js";
import { type DataFlags, readData } from "./data.js";
import { usageError } from "./flags.js";
import { optionsFromData } from "./images.js";
import { note } from "./output.js";
import { withProgress } from "./progress.js";
import { type Recipe, type RecipeFlags, readRecipe } from "./recipe.js";
import type { ScoredData } from "./scored-data.js";
import type { ViewedData } from "./views.js";

export type TrainingFlags = RecipeFlags & DataFlags & ContextFlags;

/** Reads a file that needs labels only if one of the named methods does. */
export async function readForMethods(path: string | undefined, flags: TrainingFlags): Promise<ViewedData> {
  const named = [flags.method, flags.classifier].filter((name) => name !== undefined);
  const supervised = named.some((name) => findMethod(name).declaration.supervised);
  return readData(path, { ...flags, labelsOptional: supervised ? undefined : true });
}

/** Fits the steps, behind whatever cleaning the data needs. */
export async function train(steps: readonly Estimator[], dataset: ViewedData, flags: TrainingFlags): Promise<Pipeline> {
  const context = await readContext(dataset, flags);
  const pipeline = new Pipeline([...cleaningSteps(cleaningOf(dataset, context.target)), ...steps]);
  const y = dataset.y.length > 0 ? dataset.y : undefined;
  const supervised = pipeline.steps.find((step) => step.needsLabels);
  if (supervised !== undefined && y === undefined) {
    const remedy = flags.label === false ? "Leave out --no-label" : "Name their column with --label";
    throw usageError(`${supervised.name} needs labels. ${remedy}.`);
  }
  const title = findMethod(flags.method).declaration.name;
  await withProgress(title, ({ onProgress }) => pipeline.fit(dataset.X, y, { ...context, onProgress }));
  for (const warning of pipeline.warnings) note(warning);
  return pipeline;
}

/** The flags' recipe, behind whatever cleaning the data needs. */
export function recipeFor(data: ScoredData, flags: RecipeFlags): Recipe {
  const recipe = readRecipe(flags, optionsFromData(flags.method, data));
  return { ...recipe, front: [...cleaningSteps(cleaningOf(data, data.context.target)), ...recipe.front] };
}
