import { type Command, Option } from "commander";
import { addCommonFlags, repeated, usageError, wholeNumber } from "../flags.js";
import { addImageFlags } from "../images.js";
import { type ScoreFlags, scoreMetric } from "../rank/score.js";
import { DEFAULT_TOP, type SearchFlags, searchGallery } from "../rank/search.js";
import { reportOption } from "../report.js";

function rank(probes: string, gallery: string, flags: ScoreFlags & SearchFlags & { model?: string }): Promise<void> {
  if (flags.model !== undefined) return searchGallery(flags.model, probes, gallery, flags);
  if (flags.top !== undefined) throw usageError("--top goes with --model.");
  return scoreMetric(probes, gallery, flags);
}

export function addRank(program: Command): void {
  const command = program
    .command("rank <probes> <gallery>")
    .description("learn and score a metric on two cameras' images, or search a gallery with a saved one")
    .action(rank);
  const learning = [
    new Option("-m, --method <name>", "a metric, or any method with a transform").default("XQDA"),
    new Option("--descriptor <name>", "an image descriptor, or none (default: LOMO; StripeDescriptor for SCSP)"),
    new Option("--set <option=value>", "an option of the method, or descriptor.option=value").argParser(repeated),
    new Option("--scale <kind>", "scale the descriptors").choices(["unit", "standard", "none"]).default("none"),
    new Option("--repeats <r>", "how many splits (default: 10, or all in --splits)").argParser(wholeNumber),
    new Option("--splits <file>", "fixed training identities: JSON, or a MATLAB struct array with trnSet and tstSet"),
    new Option("--seed <n>", "for the splits and for a method with a random start").argParser(wholeNumber).default(0),
    new Option("--multi-shot", "match people, by the mean distance between their images"),
    new Option("--multi-query", "average the descriptors of each person's probes"),
    new Option("-o, --output <model>", "also fit on all identities, and save the model"),
    reportOption(),
  ];
  command.optionsGroup("Learning a metric:");
  for (const option of learning) command.addOption(option.conflicts("model"));
  command
    .optionsGroup("Searching:")
    .option("--model <file>", "list the best gallery images for each probe, by this model")
    .option("--top <k>", `how many to list (default: ${DEFAULT_TOP})`, wholeNumber);
  addCommonFlags(addImageFlags(command.optionsGroup("Reading the images:")));
}
