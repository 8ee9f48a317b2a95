import type { Command } from "commander";
import { count } from "../../core/errors.js";
import { writeAtomically } from "../../io/files.js";
import { saveWithNotes } from "../../io/model/save.js";
import { addContextFlags } from "../context.js";
import { addDataFlags } from "../data.js";
import { addCommonFlags, type CommonFlags } from "../flags.js";
import { optionsFromData } from "../images.js";
import { notesOf } from "../model-notes.js";
import { print, refuseToOverwrite } from "../output.js";
import { addRecipeFlags, readRecipe } from "../recipe.js";
import { readForMethods, type TrainingFlags, train } from "../train.js";

async function fit(path: string | undefined, flags: CommonFlags & TrainingFlags & { output: string }): Promise<void> {
  refuseToOverwrite(flags.output, [path, flags.target, flags.domains, ...(flags.view ?? [])]);
  const dataset = await readForMethods(path, flags);
  const { X, y, files = [] } = dataset;
  refuseToOverwrite(flags.output, files);
  const { method, front, back } = readRecipe(flags, optionsFromData(flags.method, dataset));
  const canClassify = y.length > 0 && method.roles.includes("transformer");
  const pipeline = await train(canClassify ? [...front, ...back] : front, dataset, flags);
  const transformSteps = pipeline.steps.length - (canClassify ? back.length : 0);
  await writeAtomically(flags.output, saveWithNotes(pipeline, { ...notesOf(dataset), transformSteps }));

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
    .command("fit [data]")
    .description("train on all rows and save the model")
    .requiredOption("-o, --output <model>", "the model file to write")
    .action(fit);
  for (const add of [addRecipeFlags, addContextFlags, addDataFlags, addCommonFlags]) add(command);
}
