// The library against what its users could pick instead, taking turns in one run, on one thread and one BLAS kernel:
//   npm run bench -- [--data DIR] [--reference DIR] [--only PART,...] [--methods M,...] [--sets S,...] [--chart FILE]
// --clock cpu counts processor time, for a machine that is busy. --beside CHECKOUT is the build that "long" and "module" are
// compared with. The tables of fits are printed as Markdown, for docs/performance.md.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { init } from "../src/index.js";
import { type Case, CLASSICS, PAPERS } from "./peers/cases.js";
import { drawChart } from "./peers/chart.js";
import { measureGrowth } from "./peers/growth.js";
import { compareJavaScript } from "./peers/javascript.js";
import { compareKernels } from "./peers/kernels.js";
import { compareLatency } from "./peers/latency.js";
import { compareLongFits } from "./peers/long.js";
import { fitsTable } from "./peers/markdown.js";
import { type Timing, timeCase } from "./peers/methods.js";
import { startPython } from "./peers/python.js";
import { geometricMean, round, type Session } from "./peers/session.js";
import { loadSet, SETS, type SetName } from "./peers/sets.js";
import { compareThreads } from "./peers/threads.js";
import { timeViper } from "./peers/viper.js";
import { compareBackends, compareModules } from "./peers/wasm.js";
import { hardware } from "./timing.js";

const text = { type: "string" } as const;
const { values: flags } = parseArgs({
  options: {
    data: text,
    reference: text,
    only: text,
    methods: text,
    sets: text,
    chart: text,
    clock: text,
    beside: text,
  },
});
const lists = (list: string | undefined, name: string) =>
  list === undefined || name === "" || list.split(",").includes(name);
const clock = flags.clock === "cpu" ? "cpu" : "wall";
const python = startPython(clock, flags.reference);
const session: Session = {
  ...flags,
  python,
  clock,
  isWanted: (method, set) => lists(flags.methods, method) && lists(flags.sets, set),
};
const charted: Record<string, Timing[]> = {};

async function* timeCases(cases: readonly Case[]): AsyncGenerator<Timing> {
  for (const name of Object.keys(SETS) as SetName[]) {
    const wanted = cases.filter(({ method, sets }) => sets.includes(name) && session.isWanted(method, name));
    if (wanted.length === 0) continue;
    const set = await loadSet(name, flags.data);
    await python.load(set.train, set.test);
    for (const given of wanted) yield timeCase(python, given, name, set, clock);
  }
}

async function compareFits(title: string, sources: readonly AsyncGenerator<Timing>[]): Promise<void> {
  const line = (cells: readonly unknown[]) =>
    console.log(cells.map((cell, i) => (i === 0 ? String(cell).padEnd(28) : String(cell).padStart(12))).join(""));
  line(["method", "set", "ms", "peer's ms", "ratio", "accuracies", "iterations"]);
  const timings: Timing[] = [];
  for (const source of sources) {
    for await (const timing of source) {
      const { method, set, ours, theirs, accuracy = [], iterations = [] } = timing;
      const scores = accuracy.map((share) => (100 * share).toFixed(1)).join("/");
      line([method, set, ...[1000 * ours, 1000 * theirs, theirs / ours].map(round), scores, iterations.join("/")]);
      timings.push(timing);
    }
  }
  console.log(`\n${fitsTable(timings)}\n`);
  const ratiosOf = (method: string) =>
    timings.filter((timing) => timing.method === method).map(({ ours, theirs }) => theirs / ours);
  const means = [...new Set(timings.map(({ method }) => method))].map((method) => geometricMean(ratiosOf(method)));
  const slower = timings.filter(({ ours, theirs }) => ours > theirs).map(({ method, set }) => `${method} on ${set}`);
  console.log(
    `${title}: ${round(geometricMean(means))}× over ${means.length} methods, the least of them ${round(Math.min(...means))}×.`,
  );
  console.log(`Of ${timings.length} fits, these are slower: ${slower.join(", ") || "none"}.`);
  charted[title] = timings;
}

const PARTS: Record<string, (session: Session) => Promise<void>> = {
  // First, while this process is small: starting another takes longer from a large one.
  latency: compareLatency,
  kernels: compareKernels,
  classics: () => compareFits("Against scikit-learn", [timeCases(CLASSICS)]),
  papers: async () => {
    if (flags.reference === undefined) console.log("Give --reference, the folder of the NumPy prototypes.");
    else await compareFits("Against the NumPy prototypes", [timeCases(PAPERS), timeViper(session)]);
  },
  long: compareLongFits,
  wasm: compareBackends,
  module: compareModules,
  javascript: compareJavaScript,
  threads: compareThreads,
  growth: measureGrowth,
};

console.log(hardware, flags.data === undefined ? "(synthetic data; give --data for the real sets)" : "");
console.log((await init({ backend: "native", threads: 1 })).blas);
console.log(await python.ask({ action: "versions" }));
for (const [name, run] of Object.entries(PARTS).filter(([name]) => lists(flags.only, name))) {
  console.log(`\n## ${name}`);
  await run(session);
}
python.stop();
if (flags.chart !== undefined) writeFileSync(flags.chart, drawChart(charted));
