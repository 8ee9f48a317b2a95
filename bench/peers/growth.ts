// The peak memory of one fit, and how it and the time grow with ten times the rows. Each fit has a process of its own.
import { execFileSync } from "node:child_process";
import { round, type Session } from "./session.js";

const LINEAR = "PCA LDA RidgeClassifier FDLSR DLSR ENLR MENLR L21SDA XQDA".split(" ");
const OTHERS = "KernelDA EigenRegularizedKDA SVC KNeighborsClassifier".split(" ");
const SHAPES: [methods: string[], rows: number, features: number][] = [
  [LINEAR, 5000, 500],
  [LINEAR, 150, 20_000],
  [OTHERS, 400, 256],
];

// A small fit comes first, so that the code and the BLAS's buffers are not counted as the fit's memory.
const PROGRAM = `import { readFileSync } from "node:fs";
  import { init, Matrix, methods } from "subspace-learn";
  const [name, rows, features] = process.argv.slice(1);
  await init({ threads: 1 });
  const Method = methods.find(({ declaration }) => declaration.name === name);
  const model = new Method("maxIter" in Method.declaration.options && !name.startsWith("K") ? { maxIter: 10, tol: 0 } : {});
  const dataOf = (n, d) => {
    const X = new Matrix(n, d), y = Array.from({ length: n }, (_, row) => row % 10);
    for (let i = 0; i < X.data.length; i++) X.data[i] = Math.random() + (i % d % 10 === y[Math.floor(i / d)] ? 0.3 : 0);
    return [X, y];
  };
  // Not maxRSS, which a process inherits from its parent.
  const peak = () => parseInt(readFileSync("/proc/self/status", "utf8").split("VmHWM:")[1]);
  model.fit(...dataOf(100, 100));
  const data = dataOf(Number(rows), Number(features));
  const [before, start] = [process.memoryUsage.rss(), performance.now()];
  model.fit(...data);
  console.log(JSON.stringify([performance.now() - start, 1024 * peak() - before]));`;

function fitAlone(method: string, rows: number, features: number): [milliseconds: number, bytes: number] {
  const args = ["--input-type=module", "-e", PROGRAM, method, String(rows), String(features)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

export async function measureGrowth({ isWanted }: Session): Promise<void> {
  const table: Record<string, object> = {};
  for (const [methods, rows, features] of SHAPES) {
    for (const method of methods.filter((name) => isWanted(name, ""))) {
      const [[time, bytes], [longer, more]] = [rows, 10 * rows].map((n) => fitAlone(method, n, features));
      const [input, square] = [8 * 10 * rows * features, 8 * Math.min(10 * rows, features) ** 2];
      table[`${method}, ${10 * rows}×${features}`] = {
        ms: round(longer),
        "times that of a tenth": round(longer / time),
        "MB added": round(more / 1e6),
        "times a tenth's": round(more / bytes),
        "peak with the input, in inputs": round((more + input) / input),
        "one min(n, d)², in inputs": round(square / input),
      };
    }
  }
  console.table(table);
}
