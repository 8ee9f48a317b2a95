import { describe, expect, it } from "vitest";
import type { ReadOptions } from "../../../src/io/data/dataset.js";
import { readDataset } from "../../../src/io/read-dataset.js";
import { hasShared, sharedPath } from "../../support/shared-data.js";
import { failure } from "./support.js";

/** Weighted by position, so that a transposed or shifted matrix gives another sum. */
const checksum = (values: Iterable<number>) => [...values].reduce((sum, value, at) => sum + value * ((at % 97) + 1), 0);

// Computed with SciPy and NumPy. Classes are numbered from 0 in the order in which they first appear.
const FILES: [name: string, options: ReadOptions, rows: number, cols: number, values: number, classes: number][] = [
  ["AR_55_40_700vs700.mat", { x: "NewTest_DAT", y: "testlabels" }, 700, 2200, 9427693009, 1695792],
  ["AR_glass.mat", {}, 1200, 2200, 16600483872, 2879332],
  ["AR_scarve.mat", {}, 1200, 2200, 15473716475, 2879332],
  ["COIL20.mat", {}, 1440, 1024, 21781560.0466, 673915],
  ["ORL.mat", {}, 400, 1024, 2667402262, 392804],
  ["PIE_10subjects.mat", {}, 1700, 1024, 6227027309, 371162],
  ["PIE_pose27.mat", {}, 2856, 1024, 12271287273, 4662888],
  ["USPS.mat", {}, 7291, 256, 23261363.3965, 1623301],
  ["Wiki.mat", { x: "I_tr" }, 2173, 128, 106212.361128, 450453],
  ["Yale.mat", {}, 165, 1024, 816280127, 54570],
  ["YaleB_32x32.mat", {}, 2414, 1024, 8395981699, 2205185],
  ["binaryalphadigs.mat", {}, 1404, 320, 9086155, 1190280],
  ["genes/Brain_Tumor_1.mat", {}, 90, 5920, 19032125560, 5255],
  ["genes/Brain_Tumor_2.mat", {}, 50, 10367, 1804704029.08, 2859],
  ["genes/DLBCL.mat", {}, 77, 5469, 21886232625, 1292],
  ["genes/Leukemia_1.mat", {}, 72, 5327, 16390444456, 2503],
  ["warpAR10P.mat", {}, 130, 2400, 2391304523, 26070],
  ["warpPIE10P.mat", {}, 210, 2420, 1573917679, 47713],
  ["mfeat/mfeat-fac.csv", {}, 2000, 216, 6736290731, 438975],
  ["mfeat/mfeat-fou.csv", {}, 2000, 76, 982109.485265, 438975],
  ["mfeat/mfeat-kar.csv", {}, 2000, 64, 334622.749561, 438975],
  ["mfeat/mfeat-mor.csv", {}, 2000, 6, 618938887.933, 438975],
  ["mfeat/mfeat-pix.csv", {}, 2000, 240, 71129105, 438975],
  ["mfeat/mfeat-zer.csv", {}, 2000, 47, 407597278.739, 438975],
  ["uci/sat.trn", {}, 4435, 36, 653752040, 563937],
  ["uci/sat.tst", {}, 2000, 36, 293587620, 259970],
  ["uci/dermatology.arff", { ignore: ["Age"] }, 366, 33, 439466, 32701],
  ["uci/diabetes.arff", {}, 768, 8, 13349126.796, 25100],
  ["uci/ionosphere.arff", {}, 351, 34, 146666.8656, 5604],
  ["uci/iris.arff", {}, 150, 4, 99537.7, 6334],
  ["uci/segment.arff", {}, 2310, 19, 53338606.0768, 335995],
  ["uci/sonar.arff", {}, 208, 60, 172318.1856, 4858],
  ["uci/vehicle.arff", {}, 846, 18, 87689365, 61992],
  ["uci/waveform5000.arff", {}, 5000, 40, 8810077.21, 242556],
  ["uci/wine.arff", {}, 178, 13, 7718721.908, 9064],
];

describe.skipIf(!hasShared)("real data sets", () => {
  it.each(FILES)("reads %s", async (name, options, rows, cols, values, classes) => {
    const { X, y } = await readDataset(sharedPath(`data/${name}`), options);
    const order = [...new Set(y)];
    expect([X.rows, X.cols]).toEqual([rows, cols]);
    expect(checksum(X.data) / values).toBeCloseTo(1, 9);
    expect(checksum(y.map((label) => order.indexOf(label)))).toBe(classes);
  });

  it("reads the gaps in dermatology", async () => {
    const { X } = await readDataset(sharedPath("data/uci/dermatology.arff"));
    expect([X.rows, X.cols, X.data.filter(Number.isNaN).length]).toEqual([366, 34, 8]);
  });

  it.each([
    ["monks-1.train", 124, 62],
    ["monks-2.train", 169, 64],
    ["monks-3.train", 122, 60],
    ["monks-1.test", 432, 216],
  ])("reads %s", async (name, rows, positives) => {
    for (const options of [{}, { skipLines: 1, label: "first" }]) {
      const { X, y } = await readDataset(sharedPath(`data/uci/${name}`), options);
      expect([X.rows, X.cols, y.filter((label) => label === 1).length]).toEqual([rows, 6, positives]);
    }
  });

  it("matches sat.tst to sat.trn, whose column numbers have a slip", async () => {
    const { featureNames, labelName } = await readDataset(sharedPath("data/uci/sat.trn"));
    const path = sharedPath("data/uci/sat.tst");
    const [alone, matched] = [
      await readDataset(path),
      await readDataset(path, { expect: { features: 36, featureNames, labelName } }),
    ];
    expect([checksum(matched.X.data), checksum(matched.y)]).toEqual([checksum(alone.X.data), checksum(alone.y)]);
  });

  it.each([
    ["Wiki.mat", /I_tr.*T_tr.*--x and --y/],
    ["uci/monks-1.train", /column 1, column 7.*--label/, { skipLines: 1 }],
  ])("does not guess at %s", async (name, message, options = {}) => {
    await expect(readDataset(sharedPath(`data/${name}`), options)).rejects.toEqual(failure(message));
  });
});
