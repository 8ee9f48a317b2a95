// Runs the papers' experiments, and prints the table. docs/reproduction.md has the flags.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError } from "commander";
import { createPool } from "subspace-learn/node";
import type { Outcome } from "./experiment.js";
import { Lab } from "./lab.js";
import { PAPERS } from "./papers/index.js";
import { type Row, renderTable, withSpread } from "./table.js";

const inProject = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));
// npm runs scripts in the project, but the user's paths start where they are.
const userPath = (path: string) => resolve(process.env.INIT_CWD ?? ".", path);

function addPaper(name: string, earlier: string[] = []): string[] {
  const paper = PAPERS.find((known) => known.name.toLowerCase() === name.toLowerCase());
  if (paper === undefined)
    throw new InvalidArgumentError(`The papers are: ${PAPERS.map((known) => known.name).join(", ")}.`);
  return [...earlier, paper.name];
}

const command = new Command("npm run reproduce --")
  .requiredOption("--data <folder>", "the data sets", userPath)
  .option("--paper <name>", "only this paper; may be repeated", addPaper)
  .option("--protocol <text>", "only the rows whose method or protocol has this text")
  .option("--jobs <n>", "workers (default: one for each core)", Number)
  .option("--results <folder>", "where finished rows are kept", userPath, inProject("build-reproduce"))
  .option("--force", "run finished rows again")
  .option("--write", "put the table in docs/reproduction.md")
  .parse();
const flags = command.opts<{
  data: string;
  paper?: string[];
  protocol?: string;
  jobs?: number;
  results: string;
  force?: true;
  write?: true;
}>();
if (!existsSync(flags.data)) command.error(`error: there is no folder ${flags.data}`);
if (flags.write && (flags.paper ?? flags.protocol)) command.error("error: --write needs every row");

const lab = new Lab(flags.data, createPool({ workers: flags.jobs }));
const rows: Row[] = [];
mkdirSync(flags.results, { recursive: true });
for (const paper of PAPERS.filter(({ name }) => flags.paper?.includes(name) ?? true)) {
  for (const experiment of paper.experiments) {
    const title = `${paper.name}, ${experiment.method}: ${experiment.protocol}`;
    if (!title.includes(flags.protocol ?? "")) continue;
    const path = join(flags.results, `${title.replaceAll(/\W+/g, "-")}.json`);
    const start = performance.now();
    try {
      if (flags.force) rmSync(path, { force: true });
      if (!existsSync(path)) {
        // By renaming, so that an interruption leaves no half of a result.
        writeFileSync(`${path}.part`, JSON.stringify(await experiment.run(lab)));
        renameSync(`${path}.part`, path);
      }
      const outcome: Outcome = JSON.parse(readFileSync(path, "utf8"));
      rows.push({ paper, experiment, outcome });
      console.error(`${title}: ${withSpread(outcome.ours)} in ${((performance.now() - start) / 1000).toFixed(0)} s`);
    } catch (error) {
      console.error(`${title} failed. ${error instanceof Error ? error.message : error}`);
      process.exitCode = 1;
    }
  }
}

const table = renderTable(rows);
if (flags.write && !process.exitCode) {
  const page = inProject("docs/reproduction.md");
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace(/(?<=<!-- results -->\n).*(?=<!-- end -->)/s, () => `${table}\n`),
  );
} else console.log(table);
