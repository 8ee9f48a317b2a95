import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failure, finiteDoubles, limitMemory, matrices, read, readOrRefuse, SEEDED, withFlips } from "./support.js";

const HEADER = `% A comment
@RELATION 'two words'
@Attribute 'petal, length' REAL % in cm
@attribute Class { plain, 'it\\'s 50%', "a b" }
@attribute grade\t{3,1,2}

@DATA
`;
const SAMPLE = `${HEADER}1.5, "a b", 1 % first\n% between\n-.5,'it\\'s 50%',2\n{0 7}\n{1 'a b', 2 2}\n`;

describe("ARFF", () => {
  it("reads quotes, comments, any case, numeral categories and sparse rows", () => {
    expect(read(SAMPLE)).toMatchObject({
      X: [
        [1.5, 1],
        [-0.5, 2],
        [7, 3],
        [0, 2],
      ],
      y: ["a b", "it's 50%", "plain", "a b"],
      featureNames: ["petal, length", "grade"],
      labelName: "Class",
    });
  });

  it("takes the last attribute when none is named class, unless told otherwise", () => {
    const text = "@relation r\n@attribute target real\n@attribute b real\n@data\n1,2\n3,4";
    expect(read(text).y).toEqual([2, 4]);
    expect(read(text, { label: "first" }).y).toEqual([1, 3]);
  });

  it("reads rows that await a prediction", () => {
    const options = { expect: { features: 2, featureNames: ["grade", "petal, length"], labelName: "Class" } };
    expect(read(`${HEADER}1.5,?,2`, options)).toMatchObject({ X: [[2, 1.5]], y: [] });
  });

  it.each([
    ["1,?,1", /line 8: the label in column 2 \("Class"\) is missing/],
    ["1,plane,1", /line 8: "plane" is not among the values declared for "Class"/],
    ["1,plain", /2 values for 3 attributes/],
    ["1,'plain,1", /quote is not closed/],
    ["1,plain,1,{5}", /weights are not read/],
    ["{3 1}", /position "3"/],
    ["{0 1", /no closing brace/],
    ["", /no rows of data/],
  ])("refuses the row %j", (row, message) => {
    expect(() => read(HEADER + row)).toThrow(failure(message));
  });

  it("refuses a faulty header", () => {
    expect(() => read("@relation r\n@attribute bag relational\n")).toThrow(failure(/line 2: .*"relational"/));
    expect(() => read("@relation r\n@attribute a real\n")).toThrow(failure(/no @data line/));
  });

  it("refuses sparse rows that describe too large a matrix", async () => {
    await limitMemory(1e9);
    const text = `${"@attribute a real\n".repeat(20_000)}@data\n${"{}\n".repeat(20_000)}`;
    expect(() => read(text)).toThrow(failure(/20000×20000 needs about 6.4 GB/, "MEMORY_LIMIT"));
  });
});

describe("properties", () => {
  const quote = (text: string) => `'${text.replace(/['\\]/g, "\\$&")}'`;

  it("reads back any table, dense or sparse", () => {
    const words = fc.string().map((text) => `w${text}`);
    fc.assert(
      fc.property(
        matrices(fc.oneof(finiteDoubles, fc.constant(0))),
        words,
        words,
        fc.boolean(),
        (X, name, label, sparse) => {
          const featureNames = X[0].map((_, col) => `${name}${col}`);
          const y = X.map((_, row) => `${label}${row % 2}`);
          const rows = X.map((row, i) => [...row, quote(y[i])]).map((cells) =>
            sparse ? `{${cells.flatMap((cell, at) => (cell === 0 ? [] : `${at} ${cell}`))}}` : cells.join(),
          );
          const attributes = featureNames.map((feature) => `@attribute ${quote(feature)} numeric`);
          const text = [
            "@relation r",
            ...attributes,
            `@attribute class {${[...new Set(y)].map(quote)}}`,
            "@data",
            ...rows,
          ];
          expect(read(text.join("\n"))).toMatchObject({ X, y, featureNames });
        },
      ),
      SEEDED,
    );
  });

  it("gives the leading rows or a refusal when cut short", () => {
    const whole = read(SAMPLE).X;
    for (let length = 0; length < SAMPLE.length; length++) {
      const rows = readOrRefuse(SAMPLE.slice(0, length))?.X ?? [];
      expect(rows).toEqual(whole.slice(0, rows.length));
    }
  });

  it("gives sound data or a refusal when damaged", () => {
    fc.assert(
      fc.property(withFlips(Buffer.from(SAMPLE)), (bytes) => {
        const data = readOrRefuse(bytes);
        return (
          !data || (data.X.length === data.y.length && data.X.flat().every((value) => Math.abs(value) !== Infinity))
        );
      }),
      { ...SEEDED, numRuns: 2000 },
    );
  });
});
