import type { Command } from "commander";
import { addCommonFlags } from "../flags.js";
import { addPoolFlags } from "../pool.js";

const HELP = `
Each line of the file is one job, with paths that start from the file's folder:
  {"data": "iris.csv", "label": "species", "pipeline": ["StandardScaler", "LDA"], "output": "iris.safetensors"}
A step with options is {"method": "SVC", "options": {"cost": 10}}. Each job's result is printed as a line of JSON.`;

export function addBatch(program: Command): void {
  const command = program
    .command("batch <jobs>")
    .description("fit and save many models; run it again to do what is left")
    .option("--force", "also fit the jobs that are already done")
    .addHelpText("after", HELP)
    .action(async (path, flags) => (await import("../batch/run.js")).runBatch(path, flags));
  addPoolFlags(addCommonFlags(command));
}
