import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { parseNumber, parseNumeral } from "../../../src/io/data/cells.js";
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

it("reads numerals to the same bit as Number does", () => {
  const numerals = fc.oneof(
    fc.stringMatching(/^[+-]?\d{0,18}\.?\d{0,24}$/),
    fc.stringMatching(/^-?\d\.\d{1,6}[eE][+-]?\d{0,3}$/),
    textOf("019.,-+eEx "),
  );
  const agrees = (text: string) => {
    const fast = parseNumeral(`7${text}7`, 1, text.length + 1, ".");
    return Object.is(fast, parseNumber(text.trim(), ".")) || (Number.isNaN(fast) && text !== text.trim());
  };
  fc.assert(fc.property(numerals, agrees), { ...SEEDED, numRuns: 5000 });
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
