import { describe, expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import { auditDataset, Matrix, stratifiedKFold } from "../../src/index.js";
import { readDataset } from "../../src/node.js";
import { range } from "../support/data.js";
import { hasShared, sharedPath } from "../support/shared-data.js";
import { leaves, suffixed } from "./support.js";

/** Each row's group as the first row in it, so that groups compare whatever they are called. */
const partition = (groups) => groups?.map((group) => groups.indexOf(group));
const close = leaves();
const unrelated = leaves({ error: 100 });
const BY_LEAF = partition(close.leafOf);
const named = (data, name) => ({ ...data, ids: data.leafOf.map(name) });
const says = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe("what is certain is kept together", () => {
  test("a repeated id", () => {
    const { groups, warnings } = auditDataset({ ...named(unrelated, (leaf) => `L${leaf}`), warnings: ["Its own."] });
    expect(partition(groups)).toEqual(BY_LEAF);
    expect(warnings).toEqual(says(/^Its own/, /^48 samples, in 16 sets, share an id \(such as "L0"\).* kept together/));
  });

  test.each(["patient", "Patient ID", "subjectID", "host_subject_id", "Donor.No", "ANIMAL"])("a column %s", (name) => {
    expect(partition(auditDataset({ ...unrelated, annotations: { [name]: close.leafOf } }).groups)).toEqual(BY_LEAF);
  });

  test("but no other annotation, and no missing subject", () => {
    const { leafOf } = close;
    const annotations = {
      ...{ patient_age: leafOf, batch: leafOf, rate: leafOf },
      donor: leafOf.map(() => null),
      patient: leafOf.map((leaf) => (leaf % 2 ? "yes" : "no")),
    };
    expect(auditDataset({ ...unrelated, annotations })).toMatchObject({ groups: undefined, warnings: [] });
  });

  test.each([6, 30, 3000])("identical rows of %i measurements, with gaps", (features) => {
    const copies = leaves({ features, error: 0 });
    for (const row of [0, 1, 2]) copies.X.row(row)[1] = Number.NaN;
    const { groups, warnings } = auditDataset(copies);
    expect(partition(groups)).toEqual(BY_LEAF);
    expect(warnings).toEqual(says(/are identical/));
  });

  test("sets are merged with each other and with the user's groups", () => {
    const data = leaves({ count: 12, times: 1 });
    data.X.row(3).set(data.X.row(2));
    const ids = ["a", "b", "b", ..."cdefghijk"];
    const groups = [1, 1, ...range(10).map((at) => at + 2)];
    expect(partition(auditDataset({ ...data, ids, groups }).groups)).toEqual([0, 0, 0, 0, 4, 5, 6, 7, 8, 9, 10, 11]);
  });

  test("groups that already hold them are left as they are, without a word", () => {
    const groups = close.leafOf.map((leaf) => `tree${leaf >> 1}`);
    expect(auditDataset(named(close, suffixed), { groups })).toMatchObject({ groups, warnings: [] });
  });
});

describe("suffixes", () => {
  const styles = [
    suffixed,
    (leaf, row) => `${leaf}% RS (G) ${"abc"[row % 3]}`,
    (leaf, row) => `M${leaf}_${(row % 3) + 1}`,
    (leaf, row) => `S_${leaf + 20}${["", "_rep2", "_rep3"][row % 3]}`,
    (leaf, row) => `P${leaf}${"ABC"[row % 3]}.txt`,
  ];
  test.each(styles.map((style) => [style(1, 1), style]))("%s is certain if they are close, else likely", (_, style) => {
    expect(partition(auditDataset(named(leaves({ error: 0.6 }), style)).groups)).toEqual(BY_LEAF);
    const far = named(unrelated, style);
    expect(auditDataset(far)).toMatchObject({ groups: undefined, warnings: says(/suffix.*--groups replicates/) });
    expect(partition(auditDataset(far, { groups: "replicates" }).groups)).toEqual(BY_LEAF);
  });

  test.each([
    (_, row) => `S_${String(row + 1).padStart(2, "0")}`,
    (leaf, row) => `${leaf % 2 ? "well" : "sick"}_${(leaf >> 1) * 3 + (row % 3) + 1}`,
    (_, row) => `plate${Math.floor(row / 12)}_${(row % 12) + 1}`,
    (_, row) => `TCGA-${row % 6}-${2800 + row}`,
  ])("ordinary ids are no replicates (%#)", (style) => {
    expect(auditDataset(named(unrelated, style)).warnings).toEqual([]);
  });

  test("nor are the members of many small, tight classes", () => {
    expect(auditDataset({ ...named(close, suffixed), y: close.leafOf }).warnings).toEqual([]);
  });
});

describe("closeness", () => {
  test.each([30, 5000])("nearly identical rows of %i features are a warning, with a remedy that works", (features) => {
    const data = leaves({ features });
    expect(auditDataset(data)).toMatchObject({ groups: undefined, warnings: says(/^48 .* nearly identical/) });
    expect(partition(auditDataset(data, { groups: "replicates" }).groups)).toEqual(BY_LEAF);
  });

  test("they are found in tall data too", () => {
    const tall = leaves({ count: 3000, times: 2, features: 10, error: 0.005 });
    expect(auditDataset(tall).warnings).toEqual(says(/^At least \d+ samples.* nearly identical/));
  });

  test.each([1, 2, 3, 5, 20, 200])("independent rows of %i features give none", (features) => {
    for (const count of [12, 40, 300])
      for (const seed of range(5))
        expect(auditDataset(leaves({ count, times: 1, features, seed })).warnings).toEqual([]);
  });

  test("equal rows of few discrete features, or of sparse counts, are coincidences", async () => {
    const random = new Random(3);
    const votes = range(400).map(() => range(9).map(() => random.integer(2)));
    const words = range(400).map(() => range(200).map(() => Number(random.uniform() < 0.01)));
    const tables = [votes, words].map((rows) => ({ X: Matrix.from(rows), y: range(400).map((row) => row % 2) }));
    for (const data of [...tables, await readDataset("test/data/iris.csv")])
      expect(auditDataset(data)).toMatchObject({ groups: undefined, warnings: [] });
  });

  test.skipIf(!hasShared).each(["uci/segment.arff", "uci/monks-1.test", "COIL20.mat", "wide/forages.npz"])(
    "%s is ordinary",
    async (name) => {
      const data = await readDataset(sharedPath(`data/${name}`));
      expect(auditDataset(data)).toMatchObject({ groups: undefined, warnings: [] });
    },
  );
});

describe("where they cannot be kept together", () => {
  const repeated = named(unrelated, (leaf) => `L${leaf}`);

  test.each([{ groups: false }, { fixedSplits: true }])("with %j, twins are counted", (options) => {
    const { groups, warningsFor } = auditDataset(repeated, options);
    expect(groups).toBeUndefined();
    // Leaf 0 is tested whole. Rows 3, 6 and 7 have a twin that trains.
    const test = [0, 1, 2, 3, 6, 7];
    const train = range(48).filter((row) => !test.includes(row));
    expect(warningsFor([{ train, test }])).toEqual(says(/not ke/, /^3 of 6 test rows have a twin/));
  });

  test("too few groups", () => {
    const data = named(unrelated, (leaf) => `L${leaf % 4}`);
    expect(auditDataset(data)).toMatchObject({
      groups: undefined,
      warnings: says(/4 groups cannot fill 5.*--folds 4/),
    });
    expect(new Set(auditDataset(data, { folds: 4 }).groups).size).toBe(4);
  });

  test("a class that is one set is parted, and the others are not", () => {
    const y = repeated.y.map((label, row) => (row < 3 ? "rare" : label));
    const { groups, warnings, warningsFor } = auditDataset({ ...repeated, y });
    expect(partition(groups)).toEqual([0, 1, 2, ...BY_LEAF.slice(3)]);
    expect(warnings).toEqual(says(/class "rare" lies within one set/));
    expect(warningsFor(stratifiedKFold(y))).toHaveLength(2);
  });

  test("a test part with twins, but not one that only numbers its rows alike", () => {
    const [data, fresh] = [1, 2].map((seed) => leaves({ count: 20, times: 1, seed }));
    const ids = range(20).map((row) => `${row + 1}`);
    expect(auditDataset({ ...data, ids, test: { ...fresh, ids } }).warnings).toEqual([]);
    fresh.X.row(4).set(data.X.row(7));
    expect(auditDataset({ ...data, test: fresh })).toMatchObject({
      groups: undefined,
      warnings: says(/^1 of 20 test rows has a twin.*identical \(row 8, test row 5\)/),
    });
  });
});

test("a running number is a warning only if the labels are sorted along it", () => {
  const data = { ...leaves({ count: 20, times: 1, features: 3 }), featureNames: ["a", "run", "b"] };
  for (const row of range(20)) data.X.row(row)[1] = 100 + 3 * row;
  expect(auditDataset(data).warnings).toEqual([]);
  expect(auditDataset({ ...data, y: data.y.toSorted() }).warnings).toEqual(says(/^Feature "run" looks like an id/));
});

test("bad arguments are refused", () => {
  expect(() => auditDataset(close.X)).toThrow(/takes a data set/);
  expect(() => auditDataset(close, { groups: "patient" })).toThrow(/Name a column when you read/);
  expect(() => auditDataset(close, { groups: [1, 2] })).toThrow(/48 rows, but groups has 2/);
});
