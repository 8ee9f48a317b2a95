import { join } from "node:path";
import fc from "fast-check";
import jpeg from "jpeg-js";
import { expect, test } from "vitest";
import { DataFile } from "../../../src/io/data/data-file.js";
import { decodeImage } from "../../../src/io/images/decode.js";
import { readImage } from "../../../src/node.js";
import { bmp, bytesOf, folderOf, pgm, png, withOrientation } from "../../support/images.js";
import { failure, SEEDED, withFlips } from "../data/support.js";

async function read(content, options = {}, name = "image.png") {
  const image = await readImage(join(folderOf({ [name]: content }), name), options);
  return { ...image, pixels: [...image.pixels] };
}

// Red and green above blue and white.
const RGB = [255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255];
const PALETTE = [0xff0000, 0x00ff00, 0x0000ff, 0xffffff];
const SQUARE = { width: 2, height: 2 };
const halves = (values) => [values.slice(0, values.length / 2), values.slice(values.length / 2)];
const twice = (values) => values.flatMap((value) => [value, value]);
const BGR = [0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255];
const padded = (values) => values.flatMap((value, i) => (i % 3 === 2 ? [value, 7] : value));

const COLOURED = {
  "ASCII PPM": `P3 # a comment\r\n2 2\r\n1\r\n${RGB.map((value) => value / 255).join(" ")}`,
  "binary PPM": bytesOf("P6\n2 2\n255\n", RGB),
  "16-bit PPM": bytesOf("P6 2 2 65535\n", twice(RGB)),
  "4-bit BMP": bmp({ ...SQUARE, bits: 4, table: PALETTE, lines: [[0x23], [0x01]] }),
  "8-bit BMP": bmp({ ...SQUARE, bits: 8, table: PALETTE, lines: halves([2, 3, 0, 1]) }),
  "16-bit BMP": bmp({ ...SQUARE, bits: 16, lines: halves([0x1f, 0, 0xff, 0x7f, 0, 0x7c, 0xe0, 3]) }),
  "24-bit BMP": bmp({ ...SQUARE, bits: 24, lines: halves(BGR).reverse() }),
  "top-down 32-bit BMP": bmp({ width: 2, height: -2, bits: 32, lines: halves(padded(BGR)) }),
  "BMP with masks": bmp({
    width: 2,
    height: -2,
    bits: 32,
    compression: 3,
    table: [0xff, 0xff00, 0xff0000],
    lines: halves(padded(RGB)),
  }),
  PNG: png({ ...SQUARE, colorType: 2, lines: halves(RGB) }),
  "PNG with alpha and a tail": bytesOf(png({ ...SQUARE, colorType: 6, lines: halves(padded(RGB)) }), "tail"),
  "16-bit PNG": png({ ...SQUARE, colorType: 2, depth: 16, lines: halves(twice(RGB)) }),
  "interlaced palette PNG": png({ ...SQUARE, colorType: 3, interlaced: 1, palette: RGB, lines: [[0], [1], [2, 3]] }),
};

/** Flat 8×8 blocks, which JPEG keeps well: 0, 40, 80 above 120, 160, 200. */
const BLOCKS = jpeg.encode(
  {
    width: 24,
    height: 16,
    data: Buffer.from(Array.from({ length: 4 * 384 }, (_, at) => 120 * Math.floor(at / 768) + 40 * ((at >> 5) % 3))),
  },
  100,
).data;

test.each(Object.entries(COLOURED))("reads %s", async (_, content) => {
  expect(await read(content)).toEqual({ pixels: RGB, imageShape: [2, 2], color: "rgb" });
});

test.each([
  ["ASCII PGM", "P2\n#c\n3 1\n15\n0 15 3\n", [0, 255, 51]],
  ["PGM that starts with white space", bytesOf("P5 3 1 255\n", [10, 32, 35]), [10, 32, 35]],
  ["PGM with a Windows header", bytesOf("P5\r\n3 1\r\n255\r\n", [1, 2, 3]), [1, 2, 3]],
  ["16-bit PGM", bytesOf("P5 3 1 1020\n", [0, 1, 1, 0, 3, 252]), [0.25, 64, 255]],
  ["1-bit BMP", bmp({ width: 3, height: 1, bits: 1, table: [0xffffff, 0], lines: [[0b10100000]] }), [0, 255, 0]],
  ["2-bit PNG", png({ width: 3, height: 1, depth: 2, lines: [[0b00011100]] }), [0, 85, 255]],
])("reads %s as grey", async (_, content, pixels) => {
  expect(await read(content)).toEqual({ pixels, imageShape: [1, 3], color: "grey" });
});

test.each([
  [1, [2, 3], "012345"],
  [2, [2, 3], "210543"],
  [3, [2, 3], "543210"],
  [4, [2, 3], "345012"],
  [5, [3, 2], "031425"],
  [6, [3, 2], "304152"],
  [7, [3, 2], "524130"],
  [8, [3, 2], "251403"],
])("turns a JPEG of orientation %i upright", async (orientation, size, blocks) => {
  const { pixels, imageShape } = await read(withOrientation(BLOCKS, orientation, orientation % 2 ? "II" : "MM"), {
    color: "grey",
  });
  expect(imageShape).toEqual(size.map((side) => 8 * side));
  const corner = (block) => pixels[8 * (Math.floor(block / size[1]) * imageShape[1] + (block % size[1]))];
  expect([0, 1, 2, 3, 4, 5].map((block) => Math.round(corner(block) / 40)).join("")).toBe(blocks);
});

test("converts between grey and colour", async () => {
  expect((await read(COLOURED.PNG, { color: "grey" })).pixels).toEqual([76.245, 149.685, 29.07, 255]);
  expect((await read(pgm([[1, 2]]), { color: "rgb" })).pixels).toEqual([1, 1, 1, 2, 2, 2]);
});

test("resizes with a triangle filter", async () => {
  expect((await read(pgm([[0, 100]]), { size: [1, 4] })).pixels).toEqual([0, 25, 75, 100]);
  // The weights are 3/7, 3/7 and 1/7.
  expect((await read(pgm([[0], [70], [140], [210]]), { size: [2, 1] })).pixels).toEqual([50, 160]);
  expect((await read(COLOURED.PNG, { size: [1, 1] })).pixels).toEqual([127.5, 127.5, 127.5]);
  const flat = pgm(Array(13).fill(Array(17).fill(255)));
  expect(new Set((await read(flat, { size: [5, 23] })).pixels)).toEqual(new Set([255]));
  const stripes = pgm([Array.from({ length: 90 }, (_, x) => 200 * (x % 2))]);
  for (const value of (await read(stripes, { size: [1, 10] })).pixels) expect(Math.abs(value - 100)).toBeLessThan(5);
});

test.each([
  ["", /is empty/],
  ["<html>", /does not begin as an image/],
  ["GIF89a....", /none of the image formats/],
  ["P2 1 1 15 16", /holds 16/],
  ["P5 99999 99999 255 ", /above the limit of 50 megapixels/],
  [png({ width: 99999, height: 99999, lines: [[0]] }), /above the limit/],
  [png({ width: 1, height: 2, lines: [[0]] }), /pixels are missing/],
  [png({ width: 1, height: 1, interlaced: 1, lines: [Array(9999).fill(0)] }), /damaged/],
  [bmp({ ...SQUARE, bits: 8, compression: 1, lines: [[0]] }), /compressed BMP/],
  [bmp({ ...SQUARE, bits: 8, table: [0], lines: halves([0, 0, 0, 9]) }), /no colour 9/],
])("refuses a bad file by name (%#)", async (content, message) => {
  await expect(read(content)).rejects.toEqual(failure(new RegExp(`image\\.png: .*${message.source}`)));
});

test.each(Object.entries({ ...COLOURED, JPEG: BLOCKS }))(
  "a damaged %s is read or refused, and nothing else",
  (_, content) => {
    const bytes = Buffer.from(content);
    const decode = (damaged) => decodeImage(new DataFile("a.png", damaged, {}));
    for (let end = 0; end < bytes.length - 4; end++)
      expect(() => decode(bytes.subarray(0, end))).toThrow(failure(/^a\.png/));
    const property = fc.property(withFlips(bytes), (damaged) => {
      try {
        decode(damaged);
      } catch (error) {
        expect(error).toEqual(failure(/^a\.png/));
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 100 });
  },
);
