// The nearest neighbour's accuracy checks a file's values, orientation and labels at once.
import { describe, expect, it } from "vitest";
import { Imputer, linalg } from "../../../src/index.js";
import { type ReadOptions, readDataset } from "../../../src/node.js";
import { hasShared, sharedPath } from "../../support/shared-data.js";

/** In %, as published with the files: on the test part where there is one, and otherwise leave-one-out. */
const FILES: [name: string, rows: number, cols: number, classes: number, accuracy: number, options?: ReadOptions][] = [
  ["YaleB_32x32.mat", 2414, 1024, 38, 77.5],
  ["AR_55_40_700vs700.mat", 700, 2200, 100, 87.9],
  ["AR_glass.mat", 1200, 2200, 100, 53.8],
  ["AR_scarve.mat", 1200, 2200, 100, 39.3],
  ["PIE_pose27.mat", 2856, 1024, 68, 100],
  ["PIE_10subjects.mat", 1700, 1024, 10, 99.1],
  ["ORL.mat", 400, 1024, 40, 94.8],
  ["Yale.mat", 165, 1024, 15, 64.8],
  ["COIL20.mat", 1440, 1024, 20, 100],
  ["warpAR10P.mat", 130, 2400, 10, 49.2],
  ["warpPIE10P.mat", 210, 2420, 10, 100],
  ["USPS.mat", 7291, 256, 10, 94.4],
  ["binaryalphadigs.mat", 1404, 320, 36, 69.7],
  // This file holds two views.
  ["Wiki.mat", 2173, 128, 10, 17.5, { x: "I_tr" }],
  ["Wiki.mat", 2173, 10, 10, 64.4, { x: "T_tr" }],
  ["mfeat/mfeat-fac.csv", 2000, 216, 10, 95.0],
  ["mfeat/mfeat-fou.csv", 2000, 76, 10, 82.5],
  ["mfeat/mfeat-kar.csv", 2000, 64, 10, 97.4],
  ["mfeat/mfeat-mor.csv", 2000, 6, 10, 45.0],
  ["mfeat/mfeat-pix.csv", 2000, 240, 10, 97.6],
  ["mfeat/mfeat-zer.csv", 2000, 47, 10, 79.6],
  ["genes/Brain_Tumor_1.mat", 90, 5920, 5, 86.7],
  ["genes/Brain_Tumor_2.mat", 50, 10367, 4, 70.0],
  ["genes/Leukemia_1.mat", 72, 5327, 3, 87.5],
  ["genes/DLBCL.mat", 77, 5469, 2, 87.0],
  ["uci/ionosphere.arff", 351, 34, 2, 86.6],
  ["uci/diabetes.arff", 768, 8, 2, 68.0],
  ["uci/dermatology.arff", 366, 34, 6, 90.2],
  ["uci/iris.arff", 150, 4, 3, 96.0],
  ["uci/wine.arff", 178, 13, 3, 77.0],
  ["uci/sonar.arff", 208, 60, 2, 82.7],
  ["uci/vehicle.arff", 846, 18, 4, 65.2],
  ["uci/segment.arff", 2310, 19, 7, 96.7],
  ["uci/waveform5000.arff", 5000, 40, 3, 76.8],
  ["uci/sat.trn", 4435, 36, 6, 89.5],
  ["uci/monks-1.train", 124, 6, 2, 83.8],
  ["uci/monks-2.train", 169, 6, 2, 79.4],
  ["uci/monks-3.train", 122, 6, 2, 85.0],
];

describe.skipIf(!hasShared)("the nearest neighbour on real data sets", () => {
  it.each(FILES)("%s, %i×%i in %i classes, scores %f", async (name, rows, cols, classes, accuracy, options = {}) => {
    const dataset = await readDataset(sharedPath(`data/${name}`), options);
    const { y, featureNames, labelName } = dataset;
    expect([dataset.X.rows, dataset.X.cols, new Set(y).size]).toEqual([rows, cols, classes]);

    const testName = name.replace(/\.trn$/, ".tst").replace(/\.train$/, ".test");
    const columns = { expect: { features: cols, featureNames, labelName } };
    const test = testName === name ? dataset.test : await readDataset(sharedPath(`data/${testName}`), columns);
    const X = dataset.X.data.some(Number.isNaN) ? new Imputer().fitTransform(dataset.X) : dataset.X;
    const { indices } = test ? linalg.neighbors(test.X, X) : linalg.neighbors(X);
    const truth = test?.y ?? y;
    const right = indices.filter(([nearest], row) => y[nearest] === truth[row]).length;
    // The figures are rounded to one decimal.
    expect(Math.abs((100 * right) / truth.length - accuracy)).toBeLessThan(0.0501);
  });
});
