import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { readWhole, spool } from "../../../src/io/byte-source.js";
import { parseDataset } from "../../../src/io/data/parse-dataset.js";
import { readDataset } from "../../../src/io/read-dataset.js";
import { failure, limitMemory } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "subspace-size-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

function saved(content, name = "data") {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const list = (length, make) => Array.from({ length }, (_, at) => make(at));
const same = (a, b) => Buffer.from(a.buffer, a.byteOffset, a.byteLength).equals(Buffer.from(b.buffer));
const tooLarge = (what) => failure(new RegExp(`${what}.*fewer features.*--memory-limit`), "MEMORY_LIMIT");

// Large enough to be streamed, to be spooled, and to be gathered in several bands.
const [ROWS, COLS] = [301, 1000];
const valueAt = (row, col) => Math.fround(Math.sin(1 + row * COLS + col));
const X = Float64Array.from({ length: ROWS * COLS }, (_, at) => valueAt(Math.floor(at / COLS), at % COLS));
const y = list(ROWS, (row) => row % 3);
const lines = list(ROWS, (row) => `${list(COLS, (col) => valueAt(row, col))},${y[row]}\n`);
const csv = `${list(COLS, (col) => `f${col}`)},class\n${lines.join("")}`;

function expectWhole(dataset, labels = y) {
  expect([dataset.X.rows, dataset.X.cols, same(dataset.X.data, X)]).toEqual([ROWS, COLS, true]);
  expect(dataset.y).toEqual(labels);
}

function npyHeader(type, shape, fortran = false) {
  const text = `{'descr': '${type}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape}), }`;
  return Buffer.from(`\x93NUMPY\x01\x00\x76\x00${text.padEnd(117)}\n`, "latin1");
}

function npy(type, [rows, cols], fortran, cell) {
  const cellAt = (_, at) => (fortran ? cell(at % rows, Math.floor(at / rows)) : cell(Math.floor(at / cols), at % cols));
  const body = Buffer.from((type === "<f4" ? Float32Array : Float64Array).from({ length: rows * cols }, cellAt).buffer);
  return Buffer.concat([npyHeader(type, [rows, cols], fortran), type === ">f8" ? body.swap64() : body]);
}

describe("a large .npy file", () => {
  const labelled = (row, col) => (col === COLS ? y[row] : valueAt(row, col));

  describe.each([
    ["<f8", false],
    ["<f8", true],
    ["<f4", false],
    ["<f4", true],
    [">f8", false],
  ])("of %s, with Fortran order %s", (type, fortran) => {
    it("is read with its samples in rows", async () => {
      expectWhole(await readDataset(saved(npy(type, [ROWS, COLS], fortran, valueAt)), { label: false }), []);
      expectWhole(await readDataset(saved(npy(type, [ROWS, COLS + 1], fortran, labelled))));
    });

    it("is read with its samples in columns", async () => {
      const across = (features) => saved(npy(type, [features, ROWS], fortran, (col, row) => labelled(row, col)));
      expectWhole(await readDataset(across(COLS), { samples: "columns", label: false }), []);
      expectWhole(await readDataset(across(COLS + 1), { samples: "columns", label: "last" }));
    });
  });

  it("is read from gzip, and refused if it is too short or too long", async () => {
    const file = npy("<f8", [ROWS, COLS + 1], true, labelled);
    expectWhole(await readDataset(saved(gzipSync(file))));
    for (const wrong of [file.subarray(0, -3), file.subarray(0, -8), Buffer.concat([file, Buffer.alloc(8)])]) {
      for (const content of [wrong, gzipSync(wrong, { level: 1 })]) {
        await expect(readDataset(saved(content))).rejects.toEqual(failure(/damaged or cut short.*shape needs/));
      }
    }
  });

  it("is held to the memory limit", async () => {
    const path = saved(npy("<f4", [ROWS, COLS], true, valueAt));
    await limitMemory(X.byteLength);
    expectWhole(await readDataset(path, { label: false }), []);
    await limitMemory(X.byteLength - 1);
    await expect(readDataset(path, { label: false })).rejects.toEqual(tooLarge("301×1000 needs about 2.41 MB"));
  });

  it("is refused by its header, also above 2 GiB", async () => {
    await limitMemory(1e9);
    const path = saved(npyHeader("<f8", [500, 600_000]));
    truncateSync(path, 128 + 8 * 500 * 600_000);
    await expect(readDataset(path, { label: false })).rejects.toEqual(tooLarge("500×600000 needs about 2.4 GB"));
    expect(() => parseDataset(npyHeader("<f8", [70_000, 70_000]))).toThrow(failure(/in one array/, "MEMORY_LIMIT"));
  });
});

describe("a large table", () => {
  const packed = gzipSync(csv, { level: 1 });
  const forms = {
    commas: csv,
    gzip: packed,
    "decimal commas": csv.replaceAll(",", ";").replaceAll(".", ","),
    "quoted decimal commas": csv.replace(/[^,\n]+/g, '"$&"').replaceAll(".", ","),
    "runs of spaces": csv.replaceAll(",", "   "),
    "UTF-16": Buffer.from(`\ufeff${csv.replaceAll(",", "  ")}`, "utf16le"),
  };

  it.each(Object.keys(forms))("is read just within the limit, and refused by an estimate past it: %s", async (form) => {
    const path = saved(forms[form]);
    await limitMemory(2 * 8 * ROWS * (COLS + 1));
    expectWhole(await readDataset(path));
    await limitMemory(X.byteLength);
    await expect(readDataset(path)).rejects.toEqual(tooLarge("an estimated"));
  });

  it("is refused before its encoding is checked", async () => {
    await limitMemory(1e6);
    expect(() => parseDataset(Buffer.from(`\ufeff${csv}\0`))).toThrow(tooLarge("an estimated"));
  });

  it("is counted as it is read where the estimate lets it through", async () => {
    await limitMemory(2 * 8 * 299.5 * (COLS + 1));
    await expect(readDataset(saved(csv))).rejects.toEqual(tooLarge("300×1001"));
  });

  it("is not judged by first rows that are short", async () => {
    const zeros = `${"0,".repeat(COLS)}1\n`.repeat(100);
    await limitMemory(2 * 8 * (ROWS + 100) * (COLS + 1));
    const text = csv.replace("\n", `\n${zeros}`);
    for (const content of [text, gzipSync(text, { level: 1 })]) {
      expect((await readDataset(saved(content))).X.rows).toBe(ROWS + 100);
    }
  });

  it.each(["utf-8", "latin1"] as const)("may have its first accent at the end, in %s", async (encoding) => {
    const dataset = await readDataset(saved(Buffer.from(csv.replace(/0\n$/, "é\n"), encoding)));
    expect(dataset.y.at(-1)).toBe("é");
    expect(dataset.notes.filter((note) => note.includes("Windows-1252"))).toHaveLength(Number(encoding === "latin1"));
  });

  it("may not have a NUL at the end", async () => {
    await expect(readDataset(saved(`${csv}\0`))).rejects.toEqual(failure(/line 303: there is a NUL/));
  });

  it("is read from many gzip members, and from gzip in gzip", async () => {
    const members = csv.match(/.{1,9973}/gs).map((part) => gzipSync(part, { level: 1 }));
    expectWhole(await readDataset(saved(Buffer.concat(members))));
    expectWhole(parseDataset(gzipSync(packed, { level: 1 })));
  });

  it("is refused if its gzip file is cut short or changed", async () => {
    const changed = (at) => packed.map((byte, place) => (place === at ? byte ^ 1 : byte));
    const stored = gzipSync(csv, { level: 0 });
    stored[stored.lastIndexOf(",", 3e6)] = 0x30;
    const cuts = [1, 8, 9, 1e5].map((bytes) => packed.subarray(0, -bytes));
    for (const content of [...cuts, changed(packed.length - 6), changed(2e6), stored]) {
      await expect(readDataset(saved(content))).rejects.toEqual(failure(/gzip file is damaged or cut short/));
    }
  });

  it("may be mostly zeros, and shrink as much as a bomb", async () => {
    await limitMemory(1e9);
    const zeros = "0.000000,".repeat(999);
    const block = gzipSync(`${zeros}7,a\n${zeros}0,b\n`.repeat(400));
    expect(block.length).toBeLessThan((800 * zeros.length) / 200);
    const dataset = await readDataset(saved(Buffer.concat(Array(10).fill(block))));
    expect([dataset.X.rows, dataset.X.cols, dataset.X.get(7998, 999)]).toEqual([8000, 1000, 7]);
  });

  it.each([
    ["\n", failure(/would expand to/)],
    ["a", failure(/would expand to/)],
    ["0", failure(/a line is above the limit/)],
    ["0,0,0,1\n", tooLarge("an estimated")],
  ])("is not a bomb of %j", async (text, refusal) => {
    await limitMemory(1e8);
    const bomb = Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(2 ** 23, text))));
    expect(() => parseDataset(bomb)).toThrow(refusal);
  });
});

describe("a stream", () => {
  it("on standard input may be read twice", async () => {
    vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([Buffer.from(csv)]) as typeof process.stdin);
    expectWhole(await readDataset("-"));
    expectWhole(await readDataset("-"));
  });

  it.skipIf(process.platform === "win32")("may be a named pipe", async () => {
    const pipe = join(folder, "pipe");
    execFileSync("mkfifo", [pipe]);
    spawn("cp", [saved(gzipSync(csv, { level: 1 })), pipe]);
    expectWhole(await readDataset(pipe));
  });

  const bytes = new Uint8Array(Uint32Array.from({ length: 2.5e6 }, (_, at) => at).buffer);
  const spooled = (temporary) => {
    for (const name of ["TMPDIR", "TEMP"]) vi.stubEnv(name, temporary);
    return spool(Readable.from([bytes.subarray(0, 7), bytes.subarray(7)]), "the stream");
  };

  it("is kept on disk under no name", async () => {
    const temporary = mkdtempSync(join(folder, "temporary-"));
    await limitMemory(1e6);
    const source = await spooled(temporary);
    expect(readdirSync(temporary)).toEqual([]);
    expect(same(bytes.subarray(5), source.read(new Uint8Array(bytes.length - 5), 5))).toBe(true);
    source.close();
  });

  it("is kept in memory where there is no room on disk, up to the limit", async () => {
    const absent = join(folder, "absent");
    expect(same(bytes, readWhole(await spooled(absent), "the stream"))).toBe(true);
    await limitMemory(1e6);
    await expect(spooled(absent)).rejects.toEqual(failure(/has no room.*--memory-limit/, "MEMORY_LIMIT"));
  });
});

it("reading loads no backend", async () => {
  vi.resetModules();
  const { parseDataset: parse } = await import("../../../src/io/data/parse-dataset.js");
  const { addonInUse } = await import("../../../src/backend/select.js");
  expect(parse(Buffer.from("a,class\n1.5,x\n2.5,y\n")).y).toEqual(["x", "y"]);
  expect(addonInUse()).toBeUndefined();
});
