import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { beforeEach, describe, expect, it } from "vitest";
import { MatWriter } from "./mat-writer.js";
import { failure, fixture, limitMemory, read } from "./support.js";

const iris = fixture("iris.csv");
const content = ({ X, y }) => ({ X, y });

describe("compressed files", () => {
  it.each(["iris.csv", "plain.mat", "formats/named.npz", "formats/book.xlsx", "formats/from1.libsvm"])(
    "reads %s in gzip and in zip",
    (name) => {
      const file = fixture(name);
      const zipped = zipSync({ data: file, "__MACOSX/._data": new Uint8Array(1) });
      for (const packed of [gzipSync(file), zipped]) expect(content(read(packed))).toEqual(content(read(file)));
    },
  );

  it("reads gzip members that were joined, and passes options through", () => {
    const members = [iris.subarray(0, 999), iris.subarray(999), ""].map((part) => gzipSync(part));
    expect(content(read(Buffer.concat(members), { ignore: [1] }))).toEqual(content(read(iris, { ignore: [1] })));
  });

  it("reads a gzip file of many steps", () => {
    const rows = Array.from({ length: 20000 }, (_, row) => [Math.sin(row + 1), row % 3]);
    const file = gzipSync(`a,class\n${rows.join("\n")}`);
    expect(read(file).X).toEqual(rows.map(([value]) => [value]));
  });

  it.each([
    [zipSync({ "a.csv": iris, "b.csv": iris }), /2 files \("a.csv", "b.csv"\). Unpack it/],
    [gzipSync(`${"a".padEnd(257, "\0")}ustar`), /tar archive. Unpack it/],
    [gzipSync(""), /is empty/],
    [gzipSync(gzipSync(gzipSync(iris))), /packed more than twice/],
  ])("says what to do with archive %#", (file, message) => {
    expect(() => read(file)).toThrow(failure(message));
  });
});

describe("limits on expansion", () => {
  const megabytes = gzipSync(Buffer.alloc(2 ** 23));
  const refusal = failure(/would expand to .* The limit is 200 times the compressed size above 64 MiB/);
  beforeEach(() => limitMemory(1e9));

  it("stops a gzip file of 8 GiB after its first 80 MiB", () => {
    const bomb = Buffer.concat(Array(1024).fill(megabytes));
    expect(() => read(bomb)).toThrow(failure(/would expand to [678]\d MiB/));
  });

  it("refuses a zip entry by its stated size, and stops at that size if it lies", () => {
    const stating = (size) => {
      const file = Buffer.from(zipSync({ a: new Uint8Array(2 ** 20) }));
      file.writeUInt32LE(size, file.lastIndexOf("PK\x01\x02") + 24);
      return file;
    };
    expect(() => read(stating(2 ** 31))).toThrow(refusal);
    expect(() => read(stating(10))).toThrow(failure(/fails its checksum/));
  });

  it("counts all of a file's variables together", () => {
    const mat = new MatWriter();
    const zeros = (name) => mat.compress(mat.array(name, 6, [4, 1.1e6], mat.element(9, Buffer.alloc(35.2e6))));
    const file = mat.file([mat.matrix("X", [[1], [2], [3], [4]]), ...["a", "b"].map(zeros)]);
    expect(() => read(file)).toThrow(refusal);
  });
});
