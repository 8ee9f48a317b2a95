// Reads CSV files of 20 and 200 MB, each in a process of its own: CPU time, and peak memory against the matrix.
import { execFileSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "../src/core/random.js";
import { hardware, median } from "./timing.js";

const MB = 1e6;
const REPEATS = 3;
const DISTINCT_ROWS = 200;

const random = new Random(1);
const short = () => random.normal().toFixed(4);
const COLOURS = ["red", "green", "blue"];

/** Each kind of file: its number of features, and how a cell is written. */
const KINDS: Record<string, [features: number, cell: (column: number) => string]> = {
  "four decimals": [100, short],
  "full precision": [100, () => String(random.normal())],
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
  const { readDataset } = await import(${JSON.stringify(new URL("../dist/node.js", import.meta.url))});
  const before = process.cpuUsage();
  const { X } = await readDataset(process.argv[1]);
  const { user, system } = process.cpuUsage(before);
  const peak = 1024 * process.resourceUsage().maxRSS;
  console.log(JSON.stringify({ seconds: (user + system) / 1e6, peak, matrix: X.data.byteLength }));`;

function writeCsv(path: string, bytes: number, features: number, cell: (column: number) => string): void {
  const line = (write: (column: number) => string, last: string) =>
    `${Array.from({ length: features }, (_, column) => write(column))},${last}\n`;
  const rows = Array.from({ length: DISTINCT_ROWS }, (_, row) => Buffer.from(line(cell, `class ${row % 10}`)));
  const file = openSync(path, "w");
  let written = writeSync(
    file,
    line((column) => `f${column}`, "label"),
  );
  for (let row = 0; written < bytes; row++) written += writeSync(file, rows[row % DISTINCT_ROWS]);
  closeSync(file);
}

function measure(path: string) {
  const runs: { seconds: number; peak: number; matrix: number }[] = Array.from({ length: REPEATS }, () =>
    JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", READ, path], { encoding: "utf8" })),
  );
  const peak = Math.max(...runs.map((run) => run.peak));
  return { seconds: median(runs.map((run) => run.seconds)), peak, matrix: runs[0].matrix };
}

const folder = mkdtempSync(join(tmpdir(), "subspace-bench-"));
try {
  console.log(`${hardware}\n`);
  console.log("| File | 20 MB, s | 200 MB, s | Ratio | Matrix, MB | Peak, MB | Peak / matrix |");
  console.log(`|${" --- |".repeat(7)}`);
  for (const [kind, [features, cell]] of Object.entries(KINDS)) {
    const [small, large] = [20 * MB, 200 * MB].map((bytes) => {
      const path = join(folder, "table.csv");
      writeCsv(path, bytes, features, cell);
      return measure(path);
    });
    const times = [small.seconds.toFixed(2), large.seconds.toFixed(2), (large.seconds / small.seconds).toFixed(1)];
    const sizes = [Math.round(large.matrix / MB), Math.round(large.peak / MB), (large.peak / large.matrix).toFixed(1)];
    console.log(`| ${[kind, ...times, ...sizes].join(" | ")} |`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
