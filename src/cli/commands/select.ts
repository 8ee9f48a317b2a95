import { type Command, Option } from "commander";
import { groupsOption } from "../context.js";
import { addDataFlags } from "../data.js";
import { addCommonFlags, wholeNumber } from "../flags.js";
import { scoringFlag } from "../protocol.js";
import { addMethodFlags } from "../recipe.js";
import { reportOption } from "../report.js";
import { type PanelFlags, selectPanel } from "../select/panel.js";
import { rankFeatures } from "../select/ranking.js";

const panelOptions = () => [
  new Option("--by <selector>", "rank by a selector such as L21SDA, set by --set (default: an F-test)"),
  new Option("--log", "take logarithms first, for counts and intensities"),
  scoringFlag(),
  new Option("--folds <k>", "for choosing the size (default: 5)").argParser(wholeNumber),
  new Option("--repeats <r>", "how often to fold (default: up to 3)").argParser(wholeNumber),
  groupsOption(),
  new Option("--test <file>", "choose on all the data, and test the panel on this file"),
  reportOption(),
];

const select = (path: string | undefined, { method, ...flags }: PanelFlags & { method?: string }) =>
  method === undefined ? selectPanel(path, flags) : rankFeatures(path, { ...flags, method });

export function addSelect(program: Command): void {
  const command = program
    .command("select [data]")
    .description("find the fewest features that classify well, or rank them by a method")
    .option("--top <k>", "how many to choose", wholeNumber)
    .option(
      "-o, --output <file>",
      "write the features here; for a panel, any name but .csv, .tsv, .txt or .json saves its model",
    )
    .action(select)
    .optionsGroup("For a panel:");
  for (const option of panelOptions()) command.addOption(option.conflicts("method"));
  addMethodFlags(command, "find a panel");
  for (const add of [addDataFlags, addCommonFlags]) add(command);
}
