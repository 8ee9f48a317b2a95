// PCA and LDA of the ORL faces against the JavaScript libraries that have them, each to ten outputs.
import * as druid from "@saehrimnir/druidjs";
import { PCA as MlPCA } from "ml-pca";
import { KNeighborsClassifier, LDA, Matrix, type MatrixLike, PCA } from "../../src/index.js";
import { secondsOf, takeTurns } from "./python.js";
import { onBackend, round, type Session } from "./session.js";
import { loadSet } from "./sets.js";

const OUTPUTS = 10;

export async function compareJavaScript({ data, clock }: Session): Promise<void> {
  const { X, y } = (await loadSet("ORL", data)).train;
  const rows = X.toArray();
  const cases: [string, () => MatrixLike, Record<string, () => MatrixLike>][] = [
    [
      "PCA",
      () => new PCA({ nComponents: OUTPUTS }).fitTransform(rows),
      {
        "ml-pca": () => new MlPCA(rows).predict(rows, { nComponents: OUTPUTS }),
        DruidJS: () => new druid.PCA(rows, { d: OUTPUTS }).transform(),
      },
    ],
    [
      "LDA",
      () => new LDA({ nComponents: OUTPUTS }).fitTransform(rows, y),
      { DruidJS: () => new druid.LDA(rows, { labels: [...y], d: OUTPUTS }).transform() },
    ],
  ];
  // DruidJS cannot map new rows, so the odd training rows are labelled by their nearest even one.
  const halves = [0, 1].map((half) => [...y.keys()].filter((row) => row % 2 === half));
  const accuracyOf = (Z: MatrixLike) => {
    const embedded = Matrix.from(Z);
    if (!embedded.data.every(Number.isFinite)) return "not finite";
    const [even, odd] = halves.map((half) => [embedded.selectRows(half), half.map((row) => y[row])] as const);
    return round(100 * new KNeighborsClassifier({ nNeighbors: 1 }).fit(...even).score(...odd));
  };

  const table: Record<string, object> = {};
  for (const [method, ours, peers] of cases) {
    const [native, wasm] = await takeTurns([onBackend("native", ours, clock), onBackend("wasm", ours, clock)], 25);
    table[`${method}, ours`] = {
      ms: `${round(1000 * native)}, WASM ${round(1000 * wasm)}`,
      accuracy: accuracyOf(ours()),
    };
    for (const [peer, work] of Object.entries(peers)) {
      let output: MatrixLike = [];
      const seconds = secondsOf(() => {
        output = work();
      }, clock);
      const ratios = { "over native": round(seconds / native), "over WASM": round(seconds / wasm) };
      table[`${method}, ${peer}`] = { ms: round(1000 * seconds), accuracy: accuracyOf(output), ...ratios };
    }
  }
  console.table(table);
}
