// Missing values, categories, and the choice of the label column among them.
import { describe, expect, it } from "vitest";
import { failure, read } from "./support.js";

const _ = Number.NaN;
const table = (header: string, rows: number, line: (row: number) => string) =>
  [header, ...Array.from({ length: rows }, (_, row) => line(row))].join("\n").trim();
const colour = (row: number) => ["red", "green", "blue"][row % 3];

describe("missing values", () => {
  it.each(["?", "NA", "", "NaN", "#N/A", " null "])("reads %j as NaN, and says so", (cell) => {
    const { X, notes } = read(`a,b,class\n1,2,x\n3,${cell},y`);
    expect(X[1]).toEqual([3, _]);
    expect(notes).toMatch(/1 missing value in column 2 \("b"\), from line 3/);
  });

  it("takes other spellings from the user", () => {
    const { X } = read("a,b,class\n1,-,x\n-999.0,2,y\n3,4,y", { missing: ["-", "-999"] });
    expect(X.flat()).toEqual([1, _, _, 2, 3, 4]);
  });

  it("keeps a last column that is mostly empty, without a header", () => {
    expect(read("x,1,\nx,2,\ny,3,4").X.flat()).toEqual([1, _, 2, _, 3, 4]);
  });

  it("does not take a first row with gaps for a header or a title", () => {
    expect(read("?,?,x\n1,2,y\n3,4,x").y).toEqual(["x", "y", "x"]);
    expect(read("a,,x\na,b,y\nc,b,x").y).toEqual(["x", "y", "x"]);
  });
});

describe("text features", () => {
  const text = "colour,size,class\nred,1,x\nblue,2,y\n?,3,x\nred,4,y";

  it("become codes of sorted categories", () => {
    const { X, categories, notes } = read(text);
    expect([X.flat(), categories]).toEqual([
      [1, 1, 0, 2, _, 3, 1, 4],
      [["blue", "red"], undefined],
    ]);
    expect(notes).toMatch(/column 1 \("colour"\) as codes of categories/);
  });

  it("keep a model's codes, and new ones get codes of their own", () => {
    const options = {
      expect: { features: 2, featureNames: ["colour", "size"], categories: [["2", "red"], undefined] },
    };
    const { X, notes } = read("size,colour\n5,red\n6,amber\n7,2", options);
    expect(X.flat()).toEqual([1, 5, 2, 6, 0, 7]);
    expect(notes).toMatch(/had no "amber"/);
    expect(read("size,colour\n5,2", options).X).toEqual([[0, 5]]);
    expect(() => read("size,colour\nbig,red", options)).toThrow(failure(/line 2: column 1 \("size"\) has "big"/));
  });

  it("are not made of numbers with a stray word, unless the user says so", () => {
    const doors = table("doors,class", 8, (row) => `${[2, 3, 4, "5more"][row % 4]},${colour(row)}`);
    expect(() => read(doors)).toThrow(failure(/line 5: .*"5more".*--missing "5more".*--categorical 1/));
    expect(read(doors, { categorical: ["doors"] }).categories).toEqual([["2", "3", "4", "5more"]]);
  });

  it.each(['"1,#00.50"', "$#", "#.5 cm", "#.5%"])("are not made of numbers such as %s", (form) => {
    const prices = table("a,price,b", 6, (row) => `${row / 4},${form.replace("#", `${row % 3}`)},${row % 2}`);
    expect(() => read(prices)).toThrow(failure(/line 2: column 2 \("price"\).*not a plain number/));
  });

  it("are passed over if they seldom repeat, like an id by its name", () => {
    const people = table("a,name,PassengerId,b", 12, (row) => `${row / 4},Person ${row},${7 * row},${row % 2}`);
    expect(read(people)).toMatchObject({ featureNames: ["a"], labelName: "b" });
    expect(read(people).notes).toMatch(/column 2 \("name"\), whose text seldom repeats/);
    expect(read(people, { categorical: [2] }).featureNames).toEqual(["a", "name"]);
  });

  it("may fill a whole table, with or without a header", () => {
    const line = (row: number) => `${colour(row)};${row % 2 ? "big" : "small"};${row < 3 ? "yes" : "no"}`;
    const [named, bare] = [read(table("colour;size;buy", 6, line)), read(table("", 6, line))];
    expect(named.X.flat()).toEqual([2, 1, 1, 0, 0, 1, 2, 0, 1, 1, 0, 0]);
    expect([bare.X, bare.y, named.labelName]).toEqual([named.X, named.y, "buy"]);
  });

  it("come from ARFF's nominal attributes, where NA is a category like any other", () => {
    const header = "@attribute region {NA,EU,1}\n@attribute size real\n@attribute class {x,y}\n@data\n";
    const { X, categories } = read(`${header}1,?,x\n1,2,x\n1,2,x\nNA,3,y\n?,4,y`);
    expect([X.flat(), categories]).toEqual([
      [0, _, 0, 2, 0, 2, 1, 3, _, 4],
      [["1", "NA"], undefined],
    ]);
    expect(() => read(`${header}EU,big,x`)).toThrow(failure(/line 5: column 2 \("size"\) has "big"/));
  });
});

describe("the labels, beside text features", () => {
  it.each([
    ["c", "last of several", (row: number) => `${colour(row)},${row / 4},${colour(row >> 1)}`],
    ["c", "last, with text in the middle", (row: number) => `${row / 4},${colour(row)},${row % 2}`],
    ["a", "first, before measurements", (row: number) => `${colour(row)},${row % 2},${row / 4}`],
    ["a", "first, before counts", (row: number) => `${colour(row)},${row % 4},${(row >> 1) % 4}`],
    ["b", "before rare remarks", (row: number) => `${row / 4},${colour(row)},${row === 3 ? "check" : ""}`],
    ["b", "before a constant", (row: number) => `${row / 4},${colour(row)},checked`],
  ])("are column %s when %s", (name, _, line) => {
    expect(read(table("a,b,c", 12, line)).labelName).toBe(name);
  });

  it("are not guessed to be names, one to a row", () => {
    const text = table("a,b,c", 12, (row) => `${row / 4},${row / 8},person ${row}`);
    expect(read(text)).toMatchObject({ y: [], whyNoLabels: expect.stringMatching(/--labels.*--samples/) });
    expect(read(text, { label: "c" }).y).toHaveLength(12);
  });

  it("are asked for when text comes first and classes last", () => {
    const text = table("a,b,c", 12, (row) => `${colour(row)},${row / 4},${row % 2}`);
    expect(() => read(text)).toThrow(failure(/column 1 \("a"\), column 3 \("c"\).*--label/));
  });

  it("are where the training file had them, if there are no names", () => {
    const places = { width: 3, label: 0, ignored: [] };
    expect(read("7,1,2", { expect: { features: 2, places } })).toMatchObject({ X: [[1, 2]], y: [7] });
  });
});
