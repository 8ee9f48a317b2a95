// How much a second BLAS thread gives a large fit, and what it costs a small one.
import { init } from "../../src/index.js";
import { findMethod } from "../../src/methods/registry.js";
import { secondsOf, takeTurns } from "./python.js";
import { geometricMean, round, type Session } from "./session.js";
import { loadSet, type SetName } from "./sets.js";

const FITS: [size: string, SetName, methods: string][] = [
  ["large", "YaleB", "PCA LDA RidgeClassifier FDLSR MENLR KernelDA EigenRegularizedKDA XQDA L21SDA"],
  ["large", "USPS", "KernelDA"],
  ["small", "ORL", "PCA LDA RidgeClassifier FDLSR MENLR KernelDA EigenRegularizedKDA XQDA L21SDA"],
  ["small", "genes", "PCA LDA RidgeClassifier FDLSR KernelDA"],
];

export async function compareThreads({ data, isWanted }: Session): Promise<void> {
  const rows: { size: string; set: string; method: string; "one thread, ms": number; "gain from two": number }[] = [];
  for (const [size, set, methods] of FITS) {
    const { X, y } = (await loadSet(set, data)).train;
    for (const method of methods.split(" ").filter((name) => isWanted(name, set))) {
      const model = new (findMethod(method))();
      const on = (threads: number) => async () => {
        await init({ threads });
        return secondsOf(() => model.fit(X, y), "wall");
      };
      const [one, two] = await takeTurns([on(1), on(2)], 25);
      rows.push({ size, set, method, "one thread, ms": round(1000 * one), "gain from two": round(one / two) });
    }
  }
  await init({ threads: 1 });
  console.table(rows);
  for (const size of ["large", "small"]) {
    const gains = rows.filter((row) => row.size === size).map((row) => row["gain from two"]);
    console.log(`Two threads on ${size} fits: ${round(geometricMean(gains))}×, and at least ${Math.min(...gains)}×`);
  }
}
