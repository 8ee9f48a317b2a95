// AutoClassifier's time, peak memory and model size on very wide rows, each fit in a process of its own:
//   npm run bench:auto-speed -- [CHECKOUT_OF_ANOTHER_COMMIT]
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { libraryAt } from "./release.js";
import { hardware, randomMatrix } from "./timing.js";

const SHAPES = [
  [100, 50_000],
  [400, 60_000],
];
/** One class is shifted by this much in the first hundred columns. */
const SHIFT = 0.5;

const [first, ...rest] = process.argv.slice(2);
if (first === "--child") {
  const [rows, cols] = rest.map(Number);
  const { AutoClassifier, save } = await libraryAt(rest[2]);
  const X = randomMatrix(rows, cols);
  const y = Array.from({ length: rows }, (_, row) => row % 2);
  for (const [row, label] of y.entries()) for (let j = 0; j < 100; j++) X.data[row * cols + j] += SHIFT * label;
  const [before, start] = [process.memoryUsage.rss() - X.data.byteLength, performance.now()];
  const model = new AutoClassifier().fit(X, y);
  const seconds = (performance.now() - start) / 1000;
  const peak = (1024 * process.resourceUsage().maxRSS - before) / X.data.byteLength;
  const file = save(model).length / X.data.byteLength;
  const figures = { seconds, "peak / X": peak, "file / X": file, methods: model.comparison.results.length };
  console.log(JSON.stringify(figures, (_, value) => (typeof value === "number" ? Number(value.toFixed(2)) : value)));
} else {
  console.log(hardware);
  const measure = (...args: unknown[]) => {
    const command = [...process.execArgv, fileURLToPath(import.meta.url), "--child", ...args.map(String)];
    return JSON.parse(execFileSync(process.execPath, command).toString());
  };
  for (const shape of SHAPES) {
    console.log(shape.join(" × "));
    console.table({ ours: measure(...shape), ...(first && { theirs: measure(...shape, first) }) });
  }
}
