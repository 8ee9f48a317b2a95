import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { parseNumber } from "../../../src/io/data/cells.js";
import { readNumeral } from "../../../src/io/data/csv/numerals.js";
import { forEachRecord } from "../../../src/io/data/csv/records.js";
import { readDataset } from "../../../src/io/read-dataset.js";
import { scratchFolder } from "../../support/processes.js";
import { python } from "../../support/python.js";
import { failure, finiteDoubles, matrices, read, readOrRefuse, SEEDED, withFlips } from "./support.js";

const quote = (text: string) => `"${text.replaceAll('"', '""')}"`;
const textOf = (characters: string) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 8 });

function recordsIn(pieces: string[], delimiter = ",") {
  const records: string[][] = [];
  forEachRecord({ pieces: () => pieces, firstLine: 1 }, delimiter, (record) =>
    records.push(Array.from({ length: record.length }, (_, index) => record.at(index))),
  );
  return records;
}

/** NaN unless the whole text is read, as in a record. */
function numeralIn(text: string, mark = ".") {
  const numbers = [0];
  const end = readNumeral(Buffer.from(`7${text}\n7`), 1, mark.charCodeAt(0), numbers, 0);
  return end === text.length + 1 ? numbers[0] : Number.NaN;
}

it("reads numerals to the same bit as Number does, or leaves them", () => {
  const numerals = fc.oneof(
    fc.stringMatching(/^[+-]?\d{0,18}\.?\d{0,24}$/),
    fc.stringMatching(/^-?\d\.\d{1,22}[eE][+-]?\d{0,3}$/),
    textOf("019.,-+eEx "),
  );
  const agrees = (text: string) =>
    Number.isNaN(numeralIn(text)) ||
    (Object.is(numeralIn(text), Number(text)) && !Number.isNaN(parseNumber(text, ".")));
  fc.assert(fc.property(numerals, agrees), { ...SEEDED, numRuns: 5000 });
});

it("leaves none of the numerals that programs usually write", () => {
  const values = fc.tuple(fc.integer(), fc.integer({ min: -4, max: 4 })).map(([n, e]) => (2 + Math.sin(n)) * 10 ** e);
  fc.assert(
    fc.property(values, (value) => {
      for (const text of [String(value), (-value).toFixed(4), value.toExponential(18), value.toExponential(2)])
        expect([numeralIn(text), numeralIn(text.replace(".", ","), ",")]).toEqual([Number(text), Number(text)]);
    }),
    { ...SEEDED, numRuns: 5000 },
  );
});

it("rounds rightly at and beside the point halfway between two doubles", () => {
  const halfway = fc.tuple(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.bigInt(0n, 60n), fc.integer({ min: 17, max: 22 }));
  fc.assert(
    fc.property(halfway, ([mantissa, shift, length]) => {
      // (2 mantissa + 1) / 2^shift, written out exactly and then cut to so many digits.
      const exact = String((2n * mantissa + 1n) * 5n ** shift);
      const exponent = Math.max(exact.length - length, 0) - Number(shift);
      for (const step of [-1n, 0n, 1n]) {
        const text = `${BigInt(exact.slice(0, length)) + step}e${exponent}`;
        expect([Number(text), Number.NaN]).toContainEqual(numeralIn(text));
      }
    }),
    { ...SEEDED, numRuns: 5000 },
  );
});

it.each(["¦", "、", "-", "e", "."])("reads the numbers between the delimiter %s", (delimiter) => {
  const rows = ["a b class", "1 25 ré", "3 4 ré", "5 6 §", "7 8 §"].map((row) => row.replaceAll(" ", delimiter));
  expect(read(rows.join("\n"), { delimiter })).toMatchObject({
    X: [
      [1, 25],
      [3, 4],
      [5, 6],
      [7, 8],
    ],
    y: ["ré", "ré", "§", "§"],
  });
});

it("splits what Python's csv module writes, wherever the text is cut into pieces", () => {
  const word = textOf('ab,;" \né').map((text) => `a${text}z`);
  const rows = fc.sample(fc.array(word, { minLength: 3, maxLength: 3 }), SEEDED);
  const text = python(
    `
    import csv, io
    out = io.StringIO()
    csv.writer(out, lineterminator="\\n").writerows(rows.tolist())
    result = out.getvalue()`,
    { rows },
  );
  for (const size of [1, 2, 7, 100, text.length]) {
    expect(recordsIn(text.match(new RegExp(`.{1,${size}}`, "gs")))).toEqual(rows);
  }
});

it("reads back any table in any dialect, without flags", () => {
  const dialects = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|", " ", "  \t "),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    encoding: fc.constantFrom("utf8", "utf16le"),
    top: fc.constantFrom("", "\ufeff", "\n\n"),
  });
  const labels = textOf('ab,;" \té').map((text) => `w${text}w`);
  const values = fc.oneof({ arbitrary: finiteDoubles, weight: 5 }, { arbitrary: fc.constant(Number.NaN), weight: 1 });
  fc.assert(
    fc.property(matrices(values), labels, dialects, (X, label, { delimiter, lineEnd, encoding, top }) => {
      const featureNames = X[0].map((_, col) => `f${col}`);
      const y = X.map((_, row) => `${label}${row % 2}`);
      const rows = [[...featureNames, "class"], ...X.map((row, i) => [...row, quote(y[i])])];
      const text = top + rows.map((cells) => cells.join(delimiter)).join(lineEnd);
      expect(read(Buffer.from(text, encoding))).toMatchObject({ X, y, featureNames });
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

const ROWS = ['1.5,red,-2,"a, b"', "2.5,red,,c", '3.5,blue,4e2,"a, b"', "4.5,red,5,c"];
const SAMPLE = `Title\nsize,colour,depth,class\n${ROWS.join("\n")}\n`;
const SAMPLES = [SAMPLE, SAMPLE.replaceAll(",", "\t"), SAMPLE.replace(",,", ",?,").replaceAll(",", " ")];

it.each(SAMPLES)("gives the leading rows or a refusal when cut short: %#", (sample) => {
  const sizes = ({ X }) => X.map(([size]) => size);
  const whole = read(sample);
  for (let length = sample.indexOf("class") + 5; length < sample.length; length++) {
    const part = readOrRefuse(sample.slice(0, length));
    if (part) expect([sizes(part), part.y]).toEqual([sizes(whole), whole.y].map((all) => all.slice(0, part.X.length)));
  }
});

it.each(SAMPLES)("gives sound data or a refusal when damaged: %#", (sample) => {
  fc.assert(
    fc.property(withFlips(Buffer.from(sample)), (bytes) => {
      const { X = [], y = [], categories = [] } = readOrRefuse(bytes) ?? {};
      const isSound = (value: number, at: number) =>
        Number.isNaN(value) || (categories[at] ? value in categories[at] : Number.isFinite(value));
      return X.length === y.length && X.every((row) => row.every(isSound));
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

it("gives data or a refusal for any jumble of its special characters", () => {
  const jumbles = fc.string({ unit: fc.constantFrom(...'1,;. \t\n\n"a#?'), minLength: 1, maxLength: 30, size: "max" });
  const isSound = (text: string) => {
    const data = readOrRefuse(text);
    return data === undefined || data.y.length === (data.whyNoLabels ? 0 : data.X.length);
  };
  fc.assert(fc.property(jumbles, isSound), { ...SEEDED, numRuns: 3000 });
});

it.each(["utf8", "utf16le", "latin1"])("reads a large %s file from the disk in chunks", async (encoding) => {
  const X = Array.from({ length: 45_000 }, (_, row) => [row / 8, -row]);
  const y = X.map((_, row) => `rosé\n${row % 3}`);
  const text = `a,class,b\r\n${X.map(([a, b], row) => `${a},"${y[row]}",${b}\r\n`).join("")}`;
  const path = join(scratchFolder(), "large.csv");
  writeFileSync(path, text, encoding);
  const dataset = await readDataset(path);
  expect([dataset.X.data.join(), dataset.y.join()]).toEqual([X.join(), y.join()]);
  writeFileSync(path, `${text}1,x,oops`, encoding);
  await expect(readDataset(path)).rejects.toEqual(failure(/line 90002: column 3 \("b"\) has "oops"/));
});
