import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  IncrementalKernelKISSME,
  init,
  KernelKISSME,
  KernelXQDA,
  KISSME,
  LOMO,
  PCA,
  XQDA,
} from "../../../src/index.js";
import { readDataset } from "../../../src/node.js";
import { FASTEST } from "../../support/backends.js";
import { range } from "../../support/data.js";
import { scratchFolder } from "../../support/processes.js";
import { fitting, reidScores } from "../../support/reid.js";
import { hasShared, sharedPath } from "../../support/shared-data.js";

test.skipIf(!hasShared)("on LOMO features of VIPeR, the metrics reach the reference rank-1 and mAP", async () => {
  await init({ backend: FASTEST, threads: 1 });
  const folder = scratchFolder();
  execFileSync("tar", ["xzf", sharedPath("data/VIPeR.tar.gz"), "-C", folder]);
  const { X, imageShape } = await readDataset(["cam_a", "cam_b"].map((camera) => join(folder, "VIPeR", camera)));
  // Moving to the span of the rows keeps every distance, and saves most of the time.
  const features = new PCA().fitTransform(new LOMO({ imageShape }).fitTransform(X));
  const data = {
    X: features,
    y: range(1264).map((row) => row % 632),
    domains: range(1264).map((row) => Number(row >= 632)),
  };
  for (const [model, ...figures] of [
    [new XQDA(), 40.6, 54.0],
    [new KernelXQDA(), 40.9, 55.2],
    [new KISSME(), 39.9, 53.3],
    [new KernelKISSME(), 41.3, 55.3],
    [new IncrementalKernelKISSME(), 41.3, 55.5],
  ]) {
    expect(reidScores(fitting(model), data), model.name).toEqual(figures.map((figure) => expect.closeTo(figure, 0)));
  }
});
