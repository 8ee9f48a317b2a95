import { describe, expect, test } from "vitest";
import { sum } from "../../../src/core/views.js";
import { init, LOMO, Matrix, XQDA } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { FASTEST, onBothBackends } from "../../support/backends.js";
import { mapValues, range } from "../../support/data.js";
import { drawImage, noiseImages, patternImage, uprightImages } from "../../support/pattern-images.js";
import { python } from "../../support/python.js";
import { fitting, reidScores } from "../../support/reid.js";
import { hasShared } from "../../support/shared-data.js";

const lomo = (X, imageShape, options = {}) => new LOMO({ imageShape, ...options }).fitTransform(X);
const partsOf = ({ data }) => [data.slice(0, 20480), data.slice(20480, 23720), data.slice(23720)];

onBothBackends("LOMO", () => {
  test.each([
    [[128, 48], 26960],
    [[128, 64], 26960],
    [[160, 60], 35722],
    [[32, 32], 4718],
  ])("an image of %j gives %i values", (shape, length) => {
    expect(lomo(patternImage(shape), shape).cols).toBe(length);
  });

  test("the pattern image gives the reference figures, in parts of unit length", () => {
    const [plain] = partsOf(lomo(patternImage(), [128, 48], { retinexSigmas: null }));
    const figures = [
      [5291, 67.784016, 8462.184],
      [3316, 53.18346, 8554.4725],
      [1362, 32.721505, 1480.6139],
      [1638, 36.472673, 1434.5112],
    ];
    for (const [i, part] of [plain, ...partsOf(lomo(patternImage(), [128, 48]))].entries()) {
      expect(Math.min(...part)).toBe(0);
      expectClose(Math.hypot(...part), 1);
      expect(part.filter(Boolean).length).toBe(figures[i][0]);
      expectClose(sum(part), figures[i][1], 1e-7);
      expectClose(sum(part.map((value, index) => value * index)) / sum(part), figures[i][2], 1e-7);
    }
  });

  test("a constant image has one value for each row of windows and part", () => {
    expect(
      lomo(
        drawImage([128, 48], () => 90),
        [128, 48],
      ).data.filter(Boolean).length,
    ).toBe(120);
  });

  test("mirroring leaves the colour part as it is, where the windows lie symmetrically", () => {
    const image = patternImage([128, 40]);
    const mirrored = drawImage([128, 40], (y, x) => range(3).map((c) => image.data[3 * (40 * y + 39 - x) + c]));
    expectClose(partsOf(lomo(mirrored, [128, 40]))[0], partsOf(lomo(image, [128, 40]))[0]);
  });

  test("its HSV levels are those of a floating-point conversion", () => {
    const colors = noiseImages(20_000, 3);
    const expected = python(
      `
      import colorsys
      hsv = np.array([colorsys.rgb_to_hsv(*color) for color in colors / 255])
      result = np.minimum(np.floor(8 * hsv + 1e-9), 7) @ [1, 8, 64]`,
      { colors },
    );
    const Z = lomo(colors, [1, 1], { windowSize: 1, retinexSigmas: null, siltpRadii: [1] });
    expect(range(Z.rows).map((row) => Z.row(row).findIndex(Boolean))).toEqual(expected);
  });

  test("grey is three equal channels, and pixels are rounded and clamped", () => {
    const grey = noiseImages(1, 400);
    const expected = lomo(Matrix.from([[...grey.data].flatMap((value) => [value, value, value])]), [20, 20]);
    const rough = mapValues(grey, (value) => ({ 0: -9, 255: 1e300 })[value] ?? value - 0.4);
    expect(lomo(rough, [20, 20])).toEqual(expected);
  });

  test("it names what is wrong with the images or the options", () => {
    expectError(() => lomo(noiseImages(1, 200), [10, 10]), "SHAPE_MISMATCH", /100 for grey images or 300 for RGB/);
    expectError(() => new LOMO({ imageShape: [128, 9] }), "INVALID_OPTION", /windowSize.*10×10.*128×9/);
    expectError(() => new LOMO({ imageShape: [10, 10], siltpRadii: [0] }), "INVALID_OPTION", /siltpRadii/);
    const dim = drawImage([10, 10], () => 0.5);
    expect(new LOMO({ imageShape: [10, 10] }).fit(dim).warnings).toEqual([expect.stringMatching(/0 to 255/)]);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test("it agrees on an odd shape with other options", () => {
      const X = noiseImages(2, 37 * 23 * 3);
      const options = { nScales: 4, windowSize: 5, windowStep: 3, colorBins: 5, siltpRadii: [1, 7], retinexClip: 2 };
      const expected = python("from lomo import LOMO\nresult = LOMO(**options).transform(X.reshape(-1, 37, 23, 3))", {
        X,
        options,
      });
      expectClose(lomo(X, [37, 23], options), expected);
    });
  });
});

describe.skipIf(!hasShared)("LOMO on the research data", () => {
  test("with XQDA it reaches the reference rank-1 and mAP on ORL", async () => {
    await init({ backend: FASTEST, threads: 1 });
    const faces = uprightImages("ORL");
    const scores = reidScores(fitting(new XQDA()), { ...faces, X: lomo(faces.X, [32, 32]) });
    expect(scores).toEqual([expect.closeTo(90.0, 0), expect.closeTo(76.5, 0)]);
  });
});
