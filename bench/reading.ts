// Reads data files, each in a process of its own: the time, and peak memory against the matrix.
// `npm run bench:csv -- pandas`, `-- growth` or `-- large` runs one of the three tables.
import { execFileSync, spawnSync } from "node:child_process";
import {
  closeSync,
  createReadStream,
  createWriteStream,
  mkdtempSync,
  openSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { insistOn, needs, python } from "../scripts/lib/system.js";
import { Random } from "../src/core/random.js";
import type { ReadOptions } from "../src/io/data/dataset.js";
import { hardware, median } from "./timing.js";

const MB = 1e6;
const REPEATS = 3;
const DISTINCT_ROWS = 200;
const [SAMPLES, GENES, PROBES] = [500, 60_000, 450_000];
const SMALL_LIMIT = 100 * MB;
/** pandas needs minutes for the widest table, and is stopped after this many seconds of processor time. */
const PATIENCE = 15;

const random = new Random(1);
const short = () => random.normal().toFixed(4);
const precise = () => String(random.normal());
const COLOURS = ["red", "green", "blue"];

/** Each kind of file: its number of features, and how a cell is written. */
const KINDS: Record<string, [features: number, cell: (column: number) => string]> = {
  "four decimals": [100, short],
  "full precision": [100, precise],
  "5,000 columns": [5000, short],
  "quoted text and gaps": [
    20,
    (column) =>
      column % 10 === 5
        ? `"${COLOURS[Math.floor(3 * Math.abs(random.normal())) % 3]}"`
        : random.normal() > 2
          ? "NA"
          : short(),
  ],
};

const READ = `
  const { init } = await import(${JSON.stringify(new URL("../dist/index.js", import.meta.url))});
  const { readDataset } = await import(${JSON.stringify(new URL("../dist/node.js", import.meta.url))});
  const { path, options, memoryLimit } = JSON.parse(process.argv[1]);
  if (memoryLimit) await init({ memoryLimit });
  const [start, usage] = [performance.now(), process.cpuUsage()];
  const dataset = await readDataset(path, options).catch((error) => {
    if (!memoryLimit || error.code !== "MEMORY_LIMIT") throw error;
  });
  if (memoryLimit && dataset) throw new Error("It was not refused.");
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(usage);
  const peak = 1024 * process.resourceUsage().maxRSS;
  console.log(JSON.stringify({ seconds, cpu: (user + system) / 1e6, peak, matrix: dataset?.X.data.byteLength }));`;

const READ_WITH_PANDAS = `
import json, pandas, resource, signal, sys, time
signal.setitimer(signal.ITIMER_PROF, ${PATIENCE})
start, cpu = time.perf_counter(), time.process_time()
table = pandas.read_csv(sys.argv[1])
seconds, cpu = time.perf_counter() - start, time.process_time() - cpu
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps(dict(seconds=seconds, cpu=cpu, peak=peak)))`;

interface Cost {
  seconds: number;
  /** The seconds of all threads together. */
  cpu: number;
  peak: number;
}

interface Reading {
  options?: ReadOptions;
  memoryLimit?: number;
  onStandardInput?: boolean;
}

function measure(path: string, { onStandardInput, ...reading }: Reading = {}) {
  const input = openSync(path, "r");
  try {
    const job = JSON.stringify({ path: onStandardInput ? "-" : path, ...reading });
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", READ, job], {
      encoding: "utf8",
      stdio: [input, "pipe", "inherit"],
    });
    return JSON.parse(output) as Cost & { matrix: number };
  } finally {
    closeSync(input);
  }
}

/** Undefined if it was stopped. */
function measurePandas(path: string): Cost | undefined {
  const { status, signal, stdout, stderr } = spawnSync(python, ["-c", READ_WITH_PANDAS, path], { encoding: "utf8" });
  if (signal === "SIGPROF") return undefined;
  if (status !== 0) throw new Error(`pandas failed: ${stderr}`);
  return JSON.parse(stdout);
}

const list = <T>(length: number, make: (at: number) => T) => Array.from({ length }, (_, at) => make(at));
const printRow = (cells: readonly unknown[]) => console.log(`| ${cells.join(" | ")} |`);

function printHead(...titles: string[]): void {
  console.log();
  printRow(titles);
  printRow(titles.map(() => "---"));
}

const MEMORY = ["Matrix, MB", "Peak, MB", "Peak / matrix"];
const memoryOf = (matrix: number, peak: number) => [
  Math.round(matrix / MB),
  Math.round(peak / MB),
  (peak / matrix).toFixed(1),
];

function write(path: string, head: Uint8Array | string, parts: number, part: (at: number) => Uint8Array | string) {
  const file = openSync(path, "w");
  for (let at = -1; at < parts; at++) writeSync(file, Buffer.from(at < 0 ? head : part(at)));
  closeSync(file);
}

function writeCsv(
  path: string,
  features: number,
  cell: (column: number) => string,
  rows: (lineBytes: number) => number,
) {
  const lines = list(DISTINCT_ROWS, (row) => `${list(features, cell)},class ${row % 10}\n`);
  const header = `${list(features, (column) => `f${column}`)},label\n`;
  write(path, header, rows(lines[0].length), (row) => lines[row % DISTINCT_ROWS]);
}

function writeGenesInRows(path: string, samples = SAMPLES, cell = precise): void {
  const lines = list(DISTINCT_ROWS, () => list(samples, cell).join());
  const header = `gene,${list(samples, (sample) => `S${sample}`)}\n`;
  write(path, header, GENES, (gene) => `G${gene},${lines[gene % DISTINCT_ROWS]}\n`);
}

/** Its last column holds classes. */
function writeNpy(path: string, Values: typeof Float64Array | typeof Float32Array, order: "C" | "Fortran"): void {
  const [lines, length] = order === "C" ? [SAMPLES, PROBES] : [PROBES, SAMPLES];
  const type = `'descr': '<f${Values.BYTES_PER_ELEMENT}', 'fortran_order': ${order === "C" ? "False" : "True"}`;
  const header = `\x93NUMPY\x01\x00\x76\x00${`{${type}, 'shape': (${SAMPLES}, ${PROBES}), }`.padEnd(117)}\n`;
  const noise = new Values(list(lines + length, () => random.normal()));
  write(path, Buffer.from(header, "latin1"), lines, (line) => {
    const values = noise.slice(line, line + length);
    if (order === "C") values[length - 1] = line % 3;
    else if (line === lines - 1) values.set(list(length, (sample) => sample % 3));
    return new Uint8Array(values.buffer);
  });
}

/** With a label column. Each row is another stretch of one stock of cells. */
function writeTable(path: string, rows: number, features: number, cell: () => string): void {
  const stock = list(features + 100_003, cell);
  write(path, `${list(features, (column) => `f${column}`)},label\n`, rows, (row) => {
    const first = (row * 7919) % 100_003;
    return `${stock.slice(first, first + features)},class ${row % 10}\n`;
  });
}

function againstPandas(path: string): void {
  insistOn(needs.pandas);
  const gappy = () => (random.normal() > 2.3 ? "" : short());
  const files: Record<string, () => void> = {
    "200,000 × 100, four decimals": () => writeTable(path, 200_000, 100, short),
    "The same with 1 % gaps": () => writeTable(path, 200_000, 100, gappy),
    "The same in full precision": () => writeTable(path, 200_000, 100, precise),
    "500 × 60,000, four decimals": () => writeTable(path, SAMPLES, GENES, short),
    "The same with its samples in columns": () => writeGenesInRows(path, SAMPLES, short),
    "100 × 60,000, with its samples in columns": () => writeGenesInRows(path, 100, short),
    "40 × 600,000, four decimals": () => writeTable(path, 40, 600_000, short),
  };
  printHead("File", "Seconds", "pandas", "Speed-up", "CPU seconds", "pandas", "Peak, MB", "pandas");
  for (const [name, writeFile] of Object.entries(files)) {
    writeFile();
    const [ours, theirs] = [measure(path), measurePandas(path)];
    printRow([
      name,
      ours.seconds.toFixed(2),
      theirs?.seconds.toFixed(2) ?? `over ${PATIENCE}`,
      `${theirs ? "" : "over "}${((theirs?.seconds ?? PATIENCE) / ours.seconds).toFixed(1)}`,
      ours.cpu.toFixed(2),
      theirs?.cpu.toFixed(2) ?? `over ${PATIENCE}`,
      Math.round(ours.peak / MB),
      theirs ? Math.round(theirs.peak / MB) : "",
    ]);
  }
}

function growth(path: string): void {
  printHead("File", "20 MB, s", "200 MB, s", "Ratio", ...MEMORY);
  for (const [kind, [features, cell]] of Object.entries(KINDS)) {
    const [small, large] = [20 * MB, 200 * MB].map((bytes) => {
      writeCsv(path, features, cell, (lineBytes) => bytes / lineBytes);
      const runs = list(REPEATS, () => measure(path));
      const peak = Math.max(...runs.map((run) => run.peak));
      return { seconds: median(runs.map((run) => run.seconds)), peak, matrix: runs[0].matrix };
    });
    const times = [small.seconds.toFixed(2), large.seconds.toFixed(2), (large.seconds / small.seconds).toFixed(1)];
    printRow([kind, ...times, ...memoryOf(large.matrix, large.peak)]);
  }
}

async function large(path: string): Promise<void> {
  printHead("File", "Size, MB", ...MEMORY, "Read, s", "Refused, s");
  const report = (name: string, file: string, reading: Reading = {}) => {
    const { seconds, matrix, peak } = measure(file, reading);
    const refusal = measure(file, { ...reading, memoryLimit: SMALL_LIMIT });
    const size = Math.round(statSync(file).size / MB);
    printRow([name, size, ...memoryOf(matrix, peak), seconds.toFixed(1), refusal.seconds.toFixed(2)]);
  };
  writeCsv(path, GENES, precise, () => SAMPLES);
  report("CSV, 500 × 60,000", path);
  report("The same on standard input", path, { onStandardInput: true });
  await pipeline(createReadStream(path), createGzip({ level: 1 }), createWriteStream(`${path}.gz`));
  report("The same in gzip", `${path}.gz`);
  rmSync(`${path}.gz`);
  writeGenesInRows(path);
  report("CSV with its samples in columns", path, { options: { samples: "columns", label: false } });
  for (const [Values, order] of [
    [Float64Array, "C"],
    [Float64Array, "Fortran"],
    [Float32Array, "C"],
  ] as const) {
    writeNpy(path, Values, order);
    report(`.npy, 500 × 450,000, float${8 * Values.BYTES_PER_ELEMENT}, ${order} order`, path, {
      options: { label: false },
    });
    report("The same with a column of labels", path);
  }
}

const folder = mkdtempSync(join(tmpdir(), "subspace-bench-"));
try {
  console.log(hardware);
  const [only] = process.argv.slice(2);
  for (const [name, table] of Object.entries({ pandas: againstPandas, growth, large })) {
    if (name === (only ?? name)) await table(join(folder, "data"));
  }
} finally {
  rmSync(folder, { recursive: true });
}
