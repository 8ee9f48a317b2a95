// AutoClassifier's time, peak memory and model size on very wide rows and on embeddings, each fit in a process of its own:
//   npm run bench:auto-speed -- [CHECKOUT_OF_ANOTHER_COMMIT [PART_OF_A_SHAPES_NAME]]
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Random } from "../src/core/random.js";
import { libraryAt } from "./release.js";
import { hardware, randomMatrix } from "./timing.js";

/** Rows, columns, classes, and the spread of the class means in the first so many columns. */
const SHAPES = {
  "100 × 50,000": [100, 50_000, 2, 0.35, 100],
  "400 × 60,000": [400, 60_000, 2, 0.35, 100],
  "10,000 × 1,024, classes apart": [10_000, 1024, 20, 0.3, 1024],
  "10,000 × 1,024, classes that overlap": [10_000, 1024, 20, 0.12, 1024],
};

const [first, ...rest] = process.argv.slice(2);
if (first === "--child") {
  const [rows, cols, classes, spread, informative] = rest.map(Number);
  const { AutoClassifier, save } = await libraryAt(rest[5]);
  const X = randomMatrix(rows, cols);
  const y = Array.from({ length: rows }, (_, row) => row % classes);
  const means = randomMatrix(classes, informative, new Random(2));
  for (const [row, label] of y.entries())
    for (let j = 0; j < informative; j++) X.data[row * cols + j] += spread * means.get(label, j);
  const [before, start] = [process.memoryUsage.rss() - X.data.byteLength, performance.now()];
  const model = new AutoClassifier().fit(X, y);
  const seconds = (performance.now() - start) / 1000;
  const peak = (1024 * process.resourceUsage().maxRSS - before) / X.data.byteLength;
  const file = save(model).length / X.data.byteLength;
  const { results, holdout } = model.comparison;
  const figures = {
    seconds,
    "peak / X": peak,
    "file / X": file,
    methods: results.length,
    accuracy: 100 * (holdout?.accuracy ?? 0),
  };
  console.log(JSON.stringify(figures, (_, value) => (typeof value === "number" ? Number(value.toFixed(2)) : value)));
} else {
  console.log(hardware);
  const measure = (...args: unknown[]) => {
    const command = [...process.execArgv, fileURLToPath(import.meta.url), "--child", ...args.map(String)];
    return JSON.parse(execFileSync(process.execPath, command).toString());
  };
  for (const [name, shape] of Object.entries(SHAPES).filter(([name]) => name.includes(rest[0] ?? ""))) {
    console.log(name);
    console.table({ ours: measure(...shape), ...(first && { theirs: measure(...shape, first) }) });
  }
}
