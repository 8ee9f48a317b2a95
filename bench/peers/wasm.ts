// WASM against the addon, and against the WASM module of another commit.
import { benchmark } from "../../src/bench/index.js";
import { libraryAt } from "../release.js";
import { secondsOf, takeTurns } from "./python.js";
import { geometricMean, round, type Session } from "./session.js";
import { loadSet } from "./sets.js";

const METHODS = `PCA LDA RidgeClassifier SVC KernelPCA KernelDA KernelNDA KernelSDA EigenRegularizedKDA DLPP OCDLPP ENLR
  MENLR FDLSR RLAR RJSR L21SDA XQDA KernelXQDA KISSME SubspaceKernelSVM CrossViewAlignment`.split(/\s+/);

export async function compareBackends(): Promise<void> {
  const { geometricMean: means, disagreements } = await benchmark();
  console.log("WASM's time over native's, as `subspace bench` gives it:", means, "Disagreements:", disagreements);
}

export async function compareModules({ beside, data, clock, isWanted }: Session): Promise<void> {
  if (beside === undefined) return console.log("Give --beside, a built checkout of the commit to compare with.");
  const libraries = [await libraryAt(), await libraryAt(beside)];
  for (const { init } of libraries) await init({ backend: "wasm" });
  const { X, y } = (await loadSet("ORL", data)).train;
  const gains: Record<string, number> = {};
  for (const name of METHODS.filter((method) => isWanted(method, "ORL"))) {
    const fits = libraries.map(({ methods, Matrix }) => {
      const Method = methods.find(({ declaration }) => declaration.name === name);
      if (Method === undefined) throw new Error(`${beside} has no ${name}.`);
      return () => secondsOf(() => new Method().fit(new Matrix(X.rows, X.cols, X.data), y), clock);
    });
    const [ours, theirs] = await takeTurns(fits, 25);
    gains[name] = round(theirs / ours);
  }
  console.log(gains, `\nOn WASM a fit is ${round(geometricMean(Object.values(gains)))}× as fast as that commit's.`);
}
