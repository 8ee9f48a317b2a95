// The peak resident memory of each method on 70 rows of 10,000 features, natively, each in a process of its own.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { init, methods } from "../src/index.js";
import { hardware, randomMatrix } from "./timing.js";

const REQUIRED: Readonly<Record<string, unknown>> = {
  nClusters: 3,
  imageShape: [100, 100],
  columns: [0],
  negatives: "zero",
};

const Method = methods.find(({ name }) => name === process.argv[2]);
if (Method === undefined) {
  console.log(hardware);
  const measure = (name: string) => {
    return JSON.parse(
      execFileSync(process.execPath, [...process.execArgv, fileURLToPath(import.meta.url), name]).toString(),
    );
  };
  console.table(Object.fromEntries(methods.map(({ name }) => [name, measure(name)])));
} else {
  await init({ backend: "native", threads: 1 });
  const { options, multiView } = Method.declaration;
  const X = randomMatrix(70, 10_000);
  const y = Array.from({ length: X.rows }, (_, row) => row % 3);
  const model = new Method(Object.fromEntries(Object.entries(REQUIRED).filter(([name]) => name in options)));
  const start = performance.now();
  model.fit(X, y, { viewWidths: multiView ? [5000, 5000] : undefined });
  const milliseconds = Math.round(performance.now() - start);
  console.log(JSON.stringify({ milliseconds, "peak MB": Math.round(process.resourceUsage().maxRSS / 1000) }));
}
