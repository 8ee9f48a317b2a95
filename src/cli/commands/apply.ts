// The commands that apply a saved model to a data file.
import type { Command } from "commander";
import { count } from "../../core/errors.js";
import { readColumnsOf } from "../../io/for-model.js";
import { readModelWithNotes } from "../../io/model-file.js";
import { applyModel, applyTransform, UNKNOWN } from "../../workflow/apply-model.js";
import { filesRead } from "../context.js";
import { addDataFlags, type DataFlags, readData } from "../data.js";
import { addCommonFlags, type CommonFlags, decimalNumber } from "../flags.js";
import { note, percent, refuseToOverwrite, warn } from "../output.js";
import { putPredictions, putTransformed } from "../results.js";

type Flags = CommonFlags & DataFlags & { output?: string; details?: boolean; unknown?: number };

async function open(modelPath: string, dataPath: string | undefined, flags: Flags) {
  refuseToOverwrite(flags.output, [modelPath, ...filesRead(dataPath, flags)]);
  const saved = await readModelWithNotes(modelPath);
  const dataset = await readColumnsOf(saved, (expect) => readData(dataPath, flags, expect));
  refuseToOverwrite(flags.output, dataset.files ?? []);
  return { saved, dataset };
}

async function predict(modelPath: string, dataPath: string | undefined, flags: Flags): Promise<void> {
  const { saved, dataset } = await open(modelPath, dataPath, flags);
  const applied = applyModel(saved, dataset, { probabilities: flags.details, unknown: flags.unknown });
  const { predictions, accuracy, remarks, warnings } = applied;
  for (const remark of remarks) note(remark);
  await putPredictions(applied, dataset, flags);
  if (flags.unknown !== undefined) {
    const refused = predictions.filter((label) => label === UNKNOWN).length;
    note(`${refused} of ${count(predictions.length, "sample")} came out ${UNKNOWN}.`);
  }
  if (accuracy !== undefined)
    note(`${percent(accuracy)} agree with the ${dataset.files ? "folders'" : "file's"} labels.`);
  warn(warnings);
}

async function transform(modelPath: string, dataPath: string | undefined, flags: Flags): Promise<void> {
  const { saved, dataset } = await open(modelPath, dataPath, flags);
  const { transformed, remarks, warnings } = applyTransform(saved, dataset);
  for (const remark of remarks) note(remark);
  await putTransformed(transformed, dataset, flags);
  warn(warnings);
}

function addApplying(command: Command): Command {
  return addCommonFlags(
    addDataFlags(command.option("-o, --output <file>", "write the result here, as .csv, .tsv, .json or .npy")),
  );
}

export function addPredict(program: Command): void {
  const details =
    "write a table with a header: each sample's id, its prediction, the file's own label, and AutoClassifier's probabilities";
  const command = program
    .command("predict <model> [data]")
    .option("--details", details)
    .option(
      "--unknown <share>",
      'answer "unknown" where at most this share of the training samples is less typical, such as 0.1',
      decimalNumber,
    );
  addApplying(command).description("print a label for each row").action(predict);
}

export function addTransform(program: Command): void {
  addApplying(program.command("transform <model> [data]"))
    .description("print the learnt features as CSV")
    .action(transform);
}
