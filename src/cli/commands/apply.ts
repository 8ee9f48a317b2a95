// The commands that apply a saved model to a data file.
import type { Command } from "commander";
import { accuracy } from "../../core/labels.js";
import { Pipeline } from "../../core/pipeline.js";
import { readBytes } from "../../io/files.js";
import { fillGaps, GAPS_FILLED, hasGaps, spelledAs } from "../../io/for-model.js";
import { loadWithNotes } from "../../io/model/load.js";
import { addDataFlags, type DataFlags, readData } from "../data.js";
import { addCommonFlags, type CommonFlags } from "../flags.js";
import { note, percent, refuseToOverwrite } from "../output.js";
import { putPredictions, putTransformed } from "../results.js";

type Flags = CommonFlags & DataFlags & { output?: string };

async function open(modelPath: string, dataPath: string | undefined, flags: Flags) {
  refuseToOverwrite(flags.output, [modelPath, dataPath, ...(flags.view ?? [])]);
  const { model, notes } = loadWithNotes(await readBytes(modelPath));
  const { transformSteps, fillValues, ...columns } = notes;
  const { steps } = new Pipeline([model]);
  const { nFeaturesIn: features, viewWidths } = steps[0];
  const dataset = await readData(dataPath, flags, { ...columns, features, viewWidths });
  refuseToOverwrite(flags.output, dataset.files ?? []);
  if (hasGaps(dataset.X)) note(GAPS_FILLED);
  fillGaps(dataset.X, fillValues);
  return { steps, transformSteps, dataset };
}

async function predict(modelPath: string, dataPath: string | undefined, flags: Flags): Promise<void> {
  const { steps, dataset } = await open(modelPath, dataPath, flags);
  const pipeline = new Pipeline(steps);
  const predictions = pipeline.predict(dataset.X);
  const { files } = dataset;
  await putPredictions(predictions, dataset, flags);
  if (dataset.y.length === 0 || !pipeline.roles.includes("classifier")) return;
  note(
    `${percent(accuracy(spelledAs(pipeline.classes, dataset.y), predictions))} agree with the ${files ? "folders'" : "file's"} labels.`,
  );
}

async function transform(modelPath: string, dataPath: string | undefined, flags: Flags): Promise<void> {
  const { steps, transformSteps, dataset } = await open(modelPath, dataPath, flags);
  await putTransformed(new Pipeline(steps.slice(0, transformSteps)).transform(dataset.X), dataset, flags);
}

function addApplying(command: Command): Command {
  return addCommonFlags(
    addDataFlags(command.option("-o, --output <file>", "write the result here, as .csv, .tsv, .json or .npy")),
  );
}

export function addPredict(program: Command): void {
  addApplying(program.command("predict <model> [data]")).description("print a label for each row").action(predict);
}

export function addTransform(program: Command): void {
  addApplying(program.command("transform <model> [data]"))
    .description("print the learnt features as CSV")
    .action(transform);
}
