import { expect, test } from "vitest";
import { GradientOrientations, load, save } from "../../../src/index.js";
import { checksumOf } from "../../../src/io/model/format.js";
import { decodeArchive, encodeArchive } from "../../../src/io/model/safetensors.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { digits, mapValues, randomMatrix, range } from "../../support/data.js";
import { subspaceJson } from "../../support/processes.js";
import { python } from "../../support/python.js";

// Digits have a flat background.
const images = digits.X.selectRows(range(20));
const orientations = (X, imageShape, flatPixels = "zero") =>
  new GradientOrientations({ imageShape, flatPixels }).fitTransform(X);
const lengths = (Z) => Z.toArray().map((row) => Math.hypot(...row));

onBothBackends("GradientOrientations", () => {
  test.each([
    [8, 8, "zero"],
    [4, 16, "angleZero"],
    [32, 2, "zero"],
  ])("gives the cosines and sines of NumPy's gradient angles, at %i×%i with %s", (lines, lineLength, flatPixels) => {
    const expected = python(
      `
      gy, gx = (g.reshape(len(X), -1) for g in np.gradient(X.reshape(-1, *shape), axis=(1, 2)))
      angles, kept = np.arctan2(gy, gx), (gx != 0) | (gy != 0) | (flatPixels == "angleZero")
      result = np.c_[kept * np.cos(angles), kept * np.sin(angles)] / 8`,
      { X: images, shape: [lines, lineLength], flatPixels },
    );
    expectClose(orientations(images, [lines, lineLength], flatPixels), expected, 1e-14);
  });

  test("takes forward differences, and projects out the direction of the training mean, as NumPy does", () => {
    const others = digits.X.selectRows([30, 31, 32]);
    const expected = python(
      `
      def orientations(A):
          A = A.reshape(-1, 4, 16)
          gx, gy = np.diff(A, axis=2), np.diff(A, axis=1)
          gx, gy = np.concatenate([gx, gx[:, :, -1:]], 2), np.concatenate([gy, gy[:, -1:]], 1)
          angles = np.arctan2(gy, gx).reshape(-1, 64)
          return np.c_[np.cos(angles), np.sin(angles)] / 8
      mean, Z = orientations(X).mean(0), orientations(T)
      result = [Z, Z - np.outer(Z @ mean, mean) / (mean @ mean)]`,
      { X: images, T: others },
    );
    const model = new GradientOrientations({ imageShape: [4, 16], flatPixels: "angleZero", differences: "forward" });
    expectClose(model.fit(images).transform(others), expected[0], 1e-14);
    const projecting = model.clone({ projectOutMean: true }).fit(images);
    expectClose(load(save(projecting)).transform(others), expected[1], 1e-14);
  });

  test("projects nothing out if the training orientations cancel", () => {
    const model = new GradientOrientations({ imageShape: [1, 4], projectOutMean: true });
    expectClose(
      model
        .fit([
          [1, 2, 3, 4],
          [4, 3, 2, 1],
        ])
        .transform([[1, 2, 3, 4]]),
      [0.5, 0.5, 0.5, 0.5, 0, 0, 0, 0],
    );
  });

  test("an image of one line has a gradient only along it", () => {
    expectClose(orientations([[1, 3, 1, 0]], [1, 4]), [0.5, 0, -0.5, -0.5, 0, 0, 0, 0]);
    expectClose(orientations([[1, 3, 1, 0]], [4, 1]), [0, 0, 0, 0, 0.5, 0, -0.5, -0.5]);
  });

  test.each([
    [0.37, -11.1],
    [1e307, 0],
    [2 ** -1070, 0],
  ])("multiplying by %d and adding %d changes nothing", (gain, offset) => {
    const changed = mapValues(images, (value) => gain * value + offset);
    expectClose(orientations(changed, [8, 8]), orientations(images, [8, 8]), 1e-12);
  });

  test("rows have length 1, less the flat pixels that are set to zero", () => {
    expectClose(lengths(orientations(images, [8, 8], "angleZero")), Array(20).fill(1), 1e-14);
    expectClose(lengths(orientations(randomMatrix(3, 35), [5, 7])), [1, 1, 1], 1e-14);
    expect(Math.max(...lengths(orientations(images, [8, 8])))).toBeLessThan(1);
    expect(lengths(orientations([[0, 0, 0, 0]], [2, 2]))).toEqual([0]);
  });

  test("a shape that does not fit the rows is refused", () => {
    expectError(() => orientations(images, [8, 7]), "SHAPE_MISMATCH", /64 columns.*\[8, 7\] needs 56/);
  });
});

test("a saved direction of the wrong length, or none, is refused", () => {
  const file = save(new GradientOrientations({ imageShape: [8, 8], projectOutMean: true }).fit(images));
  for (const direction of [new Float64Array(64), undefined]) {
    const archive = decodeArchive(file);
    const name = [...archive.tensors.keys()].find((key) => key.endsWith("meanDirection"));
    direction ? archive.tensors.set(name, direction) : archive.tensors.delete(name);
    archive.metadata.set("checksum", checksumOf(archive));
    expectError(() => load(encodeArchive(archive)), "INVALID_MODEL_FILE", /meanDirection/);
  }
});

test("imageShape must be given, as two positive integers", () => {
  expectError(() => new GradientOrientations(), "INVALID_OPTION", /imageShape.*has no default/);
  for (const imageShape of [[], [64], [8, 8, 1], [0, 8], [2.5, 8], ["8", "8"]]) {
    expectError(() => new GradientOrientations({ imageShape }), "INVALID_OPTION", /two integers/);
  }
});

test("the command line takes imageShape as a list", () => {
  const command = "evaluate examples/data/digits.csv -m GradientOrientations --set imageShape=[8,8]";
  expect(subspaceJson(...command.split(" ")).accuracy.mean).toBeGreaterThan(0.9);
});
