// The time to a first result in a new process, and the rate of predictions for one row at a time.
import { spawnSync } from "node:child_process";
import { at } from "../../scripts/lib/shell.js";
import { LDA, RidgeClassifier } from "../../src/index.js";
import { secondsOf, takeTurns } from "./python.js";
import { round, type Session } from "./session.js";
import { loadSet } from "./sets.js";

const CALLS = 2000;
const FIRST_RESULT = `import { LDA } from "subspace-learn";
  new LDA().fit([[0, 1], [1, 1], [5, 0], [6, 1]], [0, 0, 1, 1]).predict([[2, 2]]);`;

const evaluating = (program: string) => ["--input-type=module", "-e", program];

function startNode(args: string[], backend = "native"): number {
  const env = { ...process.env, SUBSPACE_BACKEND: backend };
  return secondsOf(() => {
    const { status } = spawnSync(process.execPath, args, { env, stdio: ["ignore", "ignore", "inherit"] });
    if (status !== 0) throw new Error("The program failed. Build the package first.");
  }, "wall");
}

async function compareStarts(): Promise<void> {
  const starts = {
    "Node alone": () => startNode(evaluating("")),
    "A first result (goal: at most 1.6)": () => startNode(evaluating(FIRST_RESULT)),
    "The same on WASM": () => startNode(evaluating(FIRST_RESULT), "wasm"),
    "subspace --version": () => startNode([at("dist/bundled/subspace.js"), "--version"]),
  };
  const seconds = await takeTurns(Object.values(starts), 25, 12);
  const rowOf = (i: number) => ({ ms: round(1000 * seconds[i]), "times Node's": (seconds[i] / seconds[0]).toFixed(2) });
  console.table(Object.fromEntries(Object.keys(starts).map((name, i) => [name, rowOf(i)])));
}

export async function compareLatency({ python, data, clock }: Session): Promise<void> {
  await compareStarts();
  const table: Record<string, object> = {};
  for (const set of ["ORL", "USPS"] as const) {
    const { train, test } = await loadSet(set, data);
    await python.load(train, test);
    const row = test.X.selectRows([0]);
    for (const model of [new LDA(), new RidgeClassifier()]) {
      model.fit(train.X, train.y);
      const predict = () => {
        for (let call = 0; call < CALLS; call++) model.predict(row);
      };
      const [ours, theirs] = await takeTurns([
        () => secondsOf(predict, clock),
        () => python.ask<number>({ action: "predict_rows", method: model.name, calls: CALLS }),
      ]);
      const rates = { "rows a second": round(CALLS / ours), "scikit-learn's": round(CALLS / theirs) };
      table[`${model.name}, ${set}`] = { ...rates, ratio: round(theirs / ours) };
    }
  }
  console.table(table);
}
