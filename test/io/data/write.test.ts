import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encodeDataset } from "../../../src/index.js";
import { escapeFormula, unescapeFormula } from "../../../src/io/data/formulas.js";
import { writeDataset } from "../../../src/node.js";
import { scratchFolder } from "../../support/processes.js";
import { python } from "../../support/python.js";
import { failure, read, SEEDED } from "./support.js";

const X = [
  [0.1 + 0.2, -3],
  [1e-300, 2 ** 60],
];
const text = (dataset, format?) => new TextDecoder().decode(encodeDataset(dataset, format));

describe("formulas in CSV", () => {
  it("marks as text what a spreadsheet would run, and our reader gives it back", () => {
    const dataset = { X, y: ["=1+1", '@SUM(1,"2")'], featureNames: ["-a", "'+b"], labelName: "=c" };
    expect(text(dataset)).toBe(`'-a,''+b,'=c\n0.30000000000000004,-3,'=1+1\n1e-300,${2 ** 60},"'@SUM(1,""2"")"\n`);
    expect(read(encodeDataset(dataset))).toMatchObject(dataset);
  });

  it.each(["-1", "+1.5e3", "+", "-", "a=b", "'tis"])("leaves %s alone", (label) => {
    expect(escapeFormula(label)).toBe(label);
  });

  it("can always be undone", () => {
    const texts = fc.string({ unit: fc.constantFrom(..."'=+-@ \t1a") });
    fc.assert(
      fc.property(texts, (label) => unescapeFormula(escapeFormula(label)) === label),
      SEEDED,
    );
  });
});

describe("encodeDataset", () => {
  it("writes what NumPy and Python's json read", () => {
    const dataset = { X, y: ["émeu", "🐈"], featureNames: ["a", "b"] };
    const files = {
      npy: encodeDataset(dataset, "npy"),
      npz: encodeDataset(dataset, "npz"),
      whole: encodeDataset({ X, y: [-1, 7] }, "npz"),
      text: text(dataset, "json"),
    };
    const loaded = python(
      `
      import io
      load = lambda file: np.load(io.BytesIO(bytes(file.tolist())))
      y = load(whole)["y"]
      result = [load(npy), dict(load(npz)), y, str(y.dtype), json.loads(text)]`,
      files,
    );
    expect(loaded).toEqual([X, { X, y: dataset.y, feature_names: ["a", "b"] }, [-1, 7], "int64", dataset]);
  });

  it.each(["csv", "json"])("writes categories and missing values as they were read: %s", (format) => {
    const { X, y, featureNames, categories } = read("size,colour,class\n1.5,red,a\n?,blue,b\n2.5,red,a\n3.5,,b");
    const dataset = { X, y, featureNames, categories };
    expect(categories).toEqual([undefined, ["blue", "red"]]);
    expect(read(encodeDataset(dataset, format))).toMatchObject(dataset);
  });

  it.each([
    [X, "csv", /must be \{ X, y\? \}/, "INVALID_INPUT"],
    [{ X, y: [1] }, "csv", /2 rows, but y has 1 label/, "SHAPE_MISMATCH"],
    [{ X, y: [1, null] }, "csv", /y must be/, "INVALID_INPUT"],
    [{ X, featureNames: ["a"] }, "csv", /2 columns, but 1 name/, "SHAPE_MISMATCH"],
    [{ X: [[1 / 0]] }, "json", /infinite/, "INVALID_INPUT"],
    [{ X }, "xlsx", /one of csv/, "INVALID_OPTION"],
  ])("refuses %j as %s", (dataset, format, message, code) => {
    expect(() => encodeDataset(dataset, format)).toThrow(failure(message, code));
  });
});

it("writeDataset goes by the extension, and keeps the earlier file if it fails", async () => {
  const folder = scratchFolder();
  const path = join(folder, "out.TSV");
  await writeDataset(path, { X: [[1, Number.NaN]], y: ["a"] });
  await expect(writeDataset(path, { X, y: [1] })).rejects.toEqual(failure(/label/, "SHAPE_MISMATCH"));
  await expect(writeDataset(join(folder, "a.xlsx"), { X })).rejects.toEqual(failure(/\.csv/, "INVALID_OPTION"));
  expect(readdirSync(folder)).toEqual(["out.TSV"]);
  expect(readFileSync(path, "utf8")).toBe("x1\tx2\tlabel\n1\tNA\ta\n");
});
