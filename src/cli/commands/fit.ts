import type { Command } from "commander";
import { count } from "../../core/errors.js";
import { Pipeline } from "../../core/pipeline.js";
import { writeAtomically } from "../../io/files.js";
import { saveWithNotes } from "../../io/model/save.js";
import { addDataFlags, type DataFlags, readData } from "../data.js";
import { addCommonFlags, type CommonFlags, usageError } from "../flags.js";
import { note, print, refuseToOverwrite } from "../output.js";
import { withProgress } from "../progress.js";
import { addRecipeFlags, type RecipeFlags, readRecipe } from "../recipe.js";

async function fit(path: string, flags: CommonFlags & RecipeFlags & DataFlags & { output: string }): Promise<void> {
  const { method, front, back } = readRecipe(flags);
  const labelled = flags.label !== false;
  const pipeline = new Pipeline(labelled || flags.classifier !== undefined ? [...front, ...back] : front);
  const supervised = pipeline.steps.find((step) => step.declaration.supervised);
  if (supervised !== undefined && !labelled) throw usageError(`${supervised.name} needs labels. Leave out --no-label.`);
  refuseToOverwrite(flags.output, [path]);

  const { X, y, featureNames, labelName } = await readData(path, flags);
  withProgress(method.name, 1, ({ onProgress }) => pipeline.fit(X, labelled ? y : undefined, { onProgress }));
  for (const warning of pipeline.warnings) note(warning);
  await writeAtomically(
    flags.output,
    saveWithNotes(pipeline, { featureNames, labelName, transformSteps: front.length }),
  );

  const summary = {
    method: method.name,
    model: flags.output,
    rows: X.rows,
    features: X.cols,
    classes: new Set(y).size,
  };
  const sentence = `Fitted ${method.name} to ${count(X.rows, "row")} of ${count(X.cols, "feature")}: ${flags.output}`;
  print(flags.json ? JSON.stringify(summary) : sentence);
}

export function addFit(program: Command): void {
  const command = program
    .command("fit <data>")
    .description("train on all rows and save the model")
    .requiredOption("-o, --output <model>", "the model file to write")
    .action(fit);
  for (const add of [addRecipeFlags, addDataFlags, addCommonFlags]) add(command);
}
