import type { Command } from "commander";
import { count } from "../../core/errors.js";
import { writeAtomically } from "../../io/files.js";
import { saveWithNotes } from "../../io/model/save.js";
import { addContextFlags, filesRead, groupsOption, prepare } from "../context.js";
import { addDataFlags } from "../data.js";
import { addCommonFlags, type CommonFlags } from "../flags.js";
import { print, refuseToOverwrite, warn } from "../output.js";
import { addRecipeFlags, readRecipe } from "../recipe.js";
import { readForMethods, type TrainingFlags, train } from "../train.js";

async function fit(path: string | undefined, flags: CommonFlags & TrainingFlags & { output: string }): Promise<void> {
  refuseToOverwrite(flags.output, filesRead(path, flags));
  const { dataset, groups } = await readForMethods(path, flags, [flags.method, flags.classifier]);
  const { X, y, files = [] } = dataset;
  refuseToOverwrite(flags.output, files);
  const { method, front, back } = readRecipe(flags, dataset);
  const data = await prepare(dataset, flags, { groups });
  const { model, notes, warnings } = await train(front, data, { classifier: back.at(0) });
  await writeAtomically(flags.output, saveWithNotes(model, notes));
  warn(warnings);

  const summary = {
    method: method.name,
    model: flags.output,
    rows: X.rows,
    features: X.cols,
    classes: new Set(y).size,
    warnings,
  };
  const sentence = `Fitted ${method.name} to ${count(X.rows, "row")} of ${count(X.cols, "feature")}: ${flags.output}`;
  print(flags.json ? JSON.stringify(summary) : sentence);
}

export function addFit(program: Command): void {
  const command = program
    .command("fit [data]")
    .description("train on all rows and save the model")
    .requiredOption("-o, --output <model>", "the model file to write")
    .addOption(groupsOption())
    .action(fit);
  for (const add of [addRecipeFlags, addContextFlags, addDataFlags, addCommonFlags]) add(command);
}
