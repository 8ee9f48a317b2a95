import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Matcher } from "../../src/cli/rank/matcher.js";
import { Random } from "../../src/core/random.js";
import { cmc, GradientOrientations, linalg, meanAveragePrecision, Pipeline, XQDA } from "../../src/index.js";
import { readDataset, readModel } from "../../src/node.js";
import { range } from "../support/data.js";
import { folderOf, pgm } from "../support/images.js";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";
import { hasShared, sharedPath } from "../support/shared-data.js";

const GRADIENTS = ["--descriptor", "GradientOrientations"];

/** Twelve people, each twice in each of two cameras. */
function cameras() {
  const random = new Random(5);
  const files = range(12).flatMap((person) => {
    const look = range(6).map(() => range(4).map(() => random.integer(120)));
    const shot = () => pgm(look.map((line) => line.map((value) => value + random.integer(130))));
    return ["a", "b"].flatMap((camera) => [1, 2].map((take) => [`${camera}/p${person}_${take}.pgm`, shot()]));
  });
  const folder = folderOf({ ...Object.fromEntries(files), splits: '{ "train": [[0, 1, 2, 3, 4, 5], [0, 11]] }' });
  return {
    folders: [join(folder, "a"), join(folder, "b")],
    splits: join(folder, "splits"),
    model: join(folder, "model"),
  };
}

test("rank scores a fixed split as the library does", async () => {
  const { folders, splits } = cameras();
  const { X, y, domains } = await readDataset(folders);
  const [train, probes, gallery] = [
    [...range(12), ...range(12).map((i) => i + 24)],
    ...[12, 36].map((first) => range(12).map((i) => first + i)),
  ];
  const pick = (all, rows) => rows.map((row) => all[row]);
  const model = new Pipeline([new GradientOrientations({ imageShape: [6, 4] }), new XQDA({ regularization: 0.1 })]);
  model.fit(X.selectRows(train), pick(y, train), { domains: pick(domains, train) });
  const ranking = [model.distances(X.selectRows(probes), X.selectRows(gallery)), pick(y, probes), pick(y, gallery)];

  const run = (...flags) =>
    subspaceJson(
      "rank",
      ...folders,
      ...GRADIENTS,
      "--set",
      "regularization=0.1",
      "--splits",
      splits,
      "--repeats",
      "1",
      ...flags,
    );
  const result = run();
  expect(result).toMatchObject({ method: "XQDA", probes: 24, gallery: 24, identities: 12, splits: 1 });
  expect([1, 5, 20].map((rank) => result.cmc[rank].mean)).toEqual([cmc(...ranking)[0], cmc(...ranking)[4], 1]);
  expect(result.mAP.mean).toBeCloseTo(meanAveragePrecision(...ranking), 12);
  // Six people make a gallery of six, and six queries.
  expect(run("--multi-shot").cmc[10].mean).toBe(1);
  expect(Number.isInteger(6 * run("--multi-query").cmc[1].mean)).toBe(true);
});

test("rank reports its scores and its CMC curve", () => {
  const { folders, splits, model: report } = cameras();
  const { cmc: rates } = subspaceJson("rank", ...folders, ...GRADIENTS, "--splits", splits, "--report", report);
  expect(readFileSync(report, "utf8")).toContain(`Rank 5: ${(100 * rates[5].mean).toFixed(1)}`);
  for (const flags of [
    ["--splits", splits, "--report", splits],
    ["-o", report, "--report", report],
  ])
    expect(subspace("rank", ...folders, ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/another name/),
    });
});

test("rank saves the descriptor with the metric, and searches with it", async () => {
  const { folders, model } = cameras();
  const flags = [...GRADIENTS, "--set", "descriptor.flatPixels=angleZero", "--repeats", "2", "-o", model];
  expect(subspace("rank", ...folders, ...flags).stdout).toMatch(/GradientOrientations → XQDA.*rank 20.*mAP.*PUR/s);
  const saved = await readModel(model);
  expect(saved.steps[0].options).toEqual(
    new GradientOrientations({ imageShape: [6, 4], flatPixels: "angleZero" }).options,
  );
  expect(saved.steps[1].classes).toHaveLength(12);

  const [probes, gallery] = await Promise.all(folders.map((folder) => readDataset(folder, { label: false })));
  const distances = [...saved.distances(probes.X, gallery.X).row(3)];
  const { matches } = subspaceJson("rank", probes.files[3], folders[1], "--model", model, "--top", "2");
  const best = range(24)
    .sort((a, b) => distances[a] - distances[b])
    .slice(0, 2);
  expect(matches.map((match) => match.gallery.map(({ file }) => file))).toEqual([
    best.map((row) => gallery.files[row]),
  ]);
  expect(
    subspace("rank", ...folders, "--model", model)
      .stdout.trim()
      .split("\n"),
  ).toHaveLength(1 + 24 * 5);
});

test("a lazy descriptor runs inside each fit, and any other runs once", async () => {
  const dataset = await readDataset(cameras().folders);
  const { prototype } = GradientOrientations;
  const described = [];
  const fitTwice = () => {
    described.length = 0;
    const matcher = new Matcher(dataset, "GradientOrientations", { method: "PCA", scale: "none", seed: 0 });
    return [0, 1].map(() => matcher.fit(range(8), () => {}))[1];
  };
  try {
    prototype.transform = (X) => described.push(X.rows) && X;
    fitTwice();
    expect(described).toEqual([48]);
    prototype.transformLazily = (X) => ({ rows: X.rows, viewWidths: [X.cols], view: () => X });
    const { pipeline, describe } = fitTwice();
    expect(described).toEqual([]);
    expect([pipeline.isFitted, pipeline.steps.length, typeof describe([0]).view]).toEqual([true, 2, "function"]);
  } finally {
    delete prototype.transform;
    delete prototype.transformLazily;
  }
});

test.each([
  [["--top", "3"], /goes with --model/],
  [["--model", "m", "--repeats", "2"], /cannot be used with/],
  [["--descriptor", "PCA"], /not an image descriptor/],
  [["--method", "KNeighborsClassifier"], /not a metric/],
  [[...GRADIENTS, "--size", "12"], /such as 128x48/],
  [[...GRADIENTS, "--repeats", "0"], /needs --output/],
])("rank refuses %j", (flags, message) => {
  expect(subspace("rank", "a", "b", ...flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("a model keeps the images' form, and predict names each file", () => {
  const ramp = (size, down) => pgm(range(size).map((y) => range(size).map((x) => 20 * (down ? y : x))));
  const folder = folderOf({
    "set/across/1.pgm": ramp(4, false),
    "set/down/1.pgm": ramp(4, true),
    "new/a.pgm": ramp(9, true),
    "new/b.pgm": ramp(6, false),
  });
  const [model, a, b] = ["model", "new/a.pgm", "new/b.pgm"].map((name) => join(folder, name));
  subspaceJson("fit", join(folder, "set"), "-m", "GradientOrientations", "-o", model);
  expect(subspace("predict", model, join(folder, "new")).stdout).toBe(`${a},down\n${b},across\n`);
  expect(subspaceJson("predict", model, a)).toEqual({ predictions: ["down"], files: [a], ids: ["a"], warnings: [] });
  expect(subspace("predict", model, join(folder, "set")).stderr).toMatch(/100.0 % agree/);
  expect(subspace("predict", model, a, "--size", "2x8").stderr).toMatch(/takes 4x4 images/);
  expect(subspace("predict", model, join(folder, "new"), "-o", a).stderr).toMatch(/would overwrite/);
});

test.skipIf(!hasShared)("the ORL folder gives its known accuracy", async () => {
  const scratch = scratchFolder();
  execFileSync("tar", ["xzf", sharedPath("data/ORL_pgm.tar.gz"), "-C", scratch]);
  const [folder, model] = [join(scratch, "orl_faces"), join(scratch, "model")];
  const { X, y, imageShape } = await readDataset(folder);
  expect(imageShape).toEqual([112, 92]);
  expect(
    linalg.neighbors(X, undefined, { count: 1 }).indices.filter(([other], row) => y[other] === y[row]),
  ).toHaveLength(390);
  expect(subspaceJson("evaluate", folder, "-m", "LDA", "--size", "28x23").accuracy.mean).toBeGreaterThan(0.9);
  subspaceJson("fit", folder, "-m", "LDA", "--size", "28x23", "-o", model);
  expect(subspaceJson("predict", model, folder).predictions).toEqual(y);
});

test("fit learns from train/, and predict reads test/", () => {
  const files = {
    "train/dark": [0, 9, 20],
    "train/light": [200, 220, 250],
    "test/dark": [5, 240],
    "test/light": [230, 235],
  };
  const images = Object.entries(files).flatMap(([part, greys]) =>
    greys.map((grey) => [`${part}/${grey}.pgm`, pgm([[grey, grey % 7]])]),
  );
  const [folder, model] = [folderOf(Object.fromEntries(images)), join(scratchFolder(), "model")];
  subspaceJson("fit", folder, "-m", "LDA", "-o", model);
  expect(subspaceJson("predict", model, folder).predictions).toEqual(["dark", "light", "light", "light"]);
  expect(subspace("predict", model, folder).stderr).toMatch(/75.0 % agree/);
});
