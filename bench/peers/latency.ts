// The time to a first result in a new process, and the rate of predictions for one row at a time.
import { spawnSync } from "node:child_process";
import { LDA, RidgeClassifier } from "../../src/index.js";
import { secondsOf, takeTurns } from "./python.js";
import { round, type Session } from "./session.js";
import { loadSet } from "./sets.js";

const CALLS = 2000;
const FIRST_RESULT = `import { LDA } from "subspace-learn";
  new LDA().fit([[0, 1], [1, 1], [5, 0], [6, 1]], [0, 0, 1, 1]).predict([[2, 2]]);`;

function startNode(program: string, backend = "native"): number {
  const env = { ...process.env, SUBSPACE_BACKEND: backend };
  return secondsOf(() => {
    const { status } = spawnSync(process.execPath, ["--input-type=module", "-e", program], { env, stdio: "inherit" });
    if (status !== 0) throw new Error("The program failed. Build the package first.");
  }, "wall");
}

export async function compareLatency({ python, data, clock }: Session): Promise<void> {
  const sides = [() => startNode(""), () => startNode(FIRST_RESULT), () => startNode(FIRST_RESULT, "wasm")];
  const [bare, ...loaded] = (await takeTurns(sides, 25, 5)).map((seconds) => 1000 * seconds);
  const [native, wasm] = loaded.map((milliseconds) => round(milliseconds - bare));
  console.log(`Node starts in ${round(bare)} ms. A first result adds ${native} ms natively, and ${wasm} ms on WASM.`);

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
