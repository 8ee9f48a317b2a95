// The commands that apply a saved model to a data file.
import type { Command } from "commander";
import { accuracy } from "../../core/labels.js";
import { Pipeline } from "../../core/pipeline.js";
import { readBytes } from "../../io/files.js";
import { loadWithNotes } from "../../io/model/load.js";
import { addDataFlags, type DataFlags, readData, spelledAs } from "../data.js";
import { addCommonFlags, type CommonFlags } from "../flags.js";
import { note, percent, printOrWrite, refuseToOverwrite, toCsv, toLabelLines } from "../output.js";

type Flags = CommonFlags & DataFlags & { output?: string };

async function open(modelPath: string, dataPath: string | undefined, flags: Flags) {
  refuseToOverwrite(flags.output, [modelPath, dataPath, ...(flags.view ?? [])]);
  const { model, notes } = loadWithNotes(await readBytes(modelPath));
  const { featureNames, labelName, imageShape, color, transformSteps } = notes;
  const { steps } = new Pipeline([model]);
  const { nFeaturesIn: features, viewWidths } = steps[0];
  const dataset = await readData(dataPath, flags, { features, featureNames, labelName, viewWidths, imageShape, color });
  refuseToOverwrite(flags.output, dataset.files ?? []);
  return { steps, transformSteps, dataset };
}

async function predict(modelPath: string, dataPath: string | undefined, flags: Flags): Promise<void> {
  const { steps, dataset } = await open(modelPath, dataPath, flags);
  const pipeline = new Pipeline(steps);
  const predictions = pipeline.predict(dataset.X);
  const { files } = dataset;
  const text = flags.json ? JSON.stringify({ predictions, files }) : toLabelLines(predictions, files);
  await printOrWrite(text, flags.output);
  if (dataset.y.length === 0 || !pipeline.roles.includes("classifier")) return;
  note(
    `${percent(accuracy(spelledAs(pipeline.classes, dataset.y), predictions))} agree with the ${files ? "folders'" : "file's"} labels.`,
  );
}

async function transform(modelPath: string, dataPath: string | undefined, flags: Flags): Promise<void> {
  const { steps, transformSteps, dataset } = await open(modelPath, dataPath, flags);
  const rows = new Pipeline(steps.slice(0, transformSteps)).transform(dataset.X).toArray();
  if (flags.json) return printOrWrite(JSON.stringify({ transformed: rows, files: dataset.files }), flags.output);
  // The labels come along, so that the output is itself a data file.
  const header = rows[0].map((_, column) => `z${column + 1}`);
  const labelled = dataset.y.length > 0;
  const table = labelled ? [[...header, "label"], ...rows.map((row, i) => [...row, dataset.y[i]])] : [header, ...rows];
  await printOrWrite(toCsv(table), flags.output);
}

function addApplying(command: Command): Command {
  return addCommonFlags(addDataFlags(command.option("-o, --output <file>", "write the result here")));
}

export function addPredict(program: Command): void {
  addApplying(program.command("predict <model> [data]")).description("print a label for each row").action(predict);
}

export function addTransform(program: Command): void {
  addApplying(program.command("transform <model> [data]"))
    .description("print the learnt features as CSV")
    .action(transform);
}
