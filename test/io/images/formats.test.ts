import { join } from "node:path";
import fc from "fast-check";
import jpeg from "jpeg-js";
import { expect, test } from "vitest";
import { Random } from "../../../src/core/random.js";
import { fromImageData } from "../../../src/index.js";
import { DataFile } from "../../../src/io/data/data-file.js";
import { decodeImage } from "../../../src/io/images/decode.js";
import { readDataset, readImage } from "../../../src/node.js";
import { range } from "../../support/data.js";
import { bmp, bytesOf, folderOf, gif, pgm, png, tiff, withOrientation } from "../../support/images.js";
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
const padded = (values, pad = 7) => values.flatMap((value, i) => (i % 3 === 2 ? [value, pad] : value));
const RGB_TAGS = { 262: 2, 277: 3 };
const planes = [0, 1, 2].map((channel) => RGB.filter((_, i) => i % 3 === channel));
const wide = (values) => values.map((value) => 257 * value);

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
  "PNG with alpha and a tail": bytesOf(png({ ...SQUARE, colorType: 6, lines: halves(padded(RGB, 255)) }), "tail"),
  "16-bit PNG": png({ ...SQUARE, colorType: 2, depth: 16, lines: halves(twice(RGB)) }),
  "interlaced palette PNG": png({ ...SQUARE, colorType: 3, interlaced: 1, palette: RGB, lines: [[0], [1], [2, 3]] }),
  "BMP with empty alpha": bmp({
    width: 2,
    height: -2,
    bits: 32,
    compression: 6,
    table: [0xff, 0xff00, 0xff0000, 0xff000000],
    lines: halves(padded(RGB, 0)),
  }),
  GIF: gif({ palette: RGB, frames: [halves([0, 1, 2, 3])] }),
  "GIF with a local palette": gif({ palette: RGB, frames: [halves([0, 1, 2, 3])], local: true }),
  TIFF: tiff({ ...SQUARE, tags: RGB_TAGS, blocks: [RGB] }),
  "LZW TIFF in strips": tiff({ ...SQUARE, compression: 5, tags: { ...RGB_TAGS, 278: 1 }, blocks: halves(RGB) }),
  "16-bit Deflate TIFF": tiff({
    ...SQUARE,
    bits: 16,
    compression: 8,
    order: "MM",
    tags: RGB_TAGS,
    blocks: [wide(RGB)],
  }),
  "PackBits TIFF in planes": tiff({ ...SQUARE, compression: 32773, tags: { ...RGB_TAGS, 284: 2 }, blocks: planes }),
  "2-bit palette TIFF": tiff({
    ...SQUARE,
    bits: 2,
    tags: { 262: 3, 320: wide(planes.flat()) },
    blocks: [[0x10, 0xb0]],
  }),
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
  ["white-is-zero TIFF", tiff({ width: 3, height: 1, tags: { 262: 0 }, blocks: [[0, 5, 255]] }), [255, 250, 0]],
  ["TIFF with a thumbnail", tiff({ width: 3, height: 1, blocks: [[1, 2, 3]], pages: [{}, { 254: 1 }] }), [1, 2, 3]],
  ["1-bit TIFF", tiff({ width: 3, height: 1, bits: 1, blocks: [[0b10100000]] }), [255, 0, 255]],
  ...["II", "MM"].map((order) => [
    `16-bit ${order} TIFF of differences`,
    tiff({ width: 3, height: 1, bits: 16, order, compression: 5, tags: { 317: 2 }, blocks: [[1, 513, 65021]] }),
    [1 / 257, 2, 255],
  ]),
  [
    "TIFF in tiles",
    tiff({
      width: 3,
      height: 1,
      tags: { 322: 2, 323: 2 },
      blocks: [
        [1, 2, 0, 0],
        [3, 0, 0, 0],
      ],
    }),
    [1, 2, 3],
  ],
  ["TIFF on its side", tiff({ width: 1, height: 3, tags: { 274: 6 }, blocks: [[1, 2, 3]] }), [3, 2, 1]],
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

const GREYS = [0, 10, 20, 30].flatMap((grey) => [grey, grey, grey]);

test("puts the lines of an interlaced GIF of any height in order", async () => {
  for (const height of range(18).slice(1)) {
    const lines = range(height).map((y) => [y % 4, (y >> 2) % 4, y >> 4]);
    const { pixels } = await read(gif({ palette: GREYS, frames: [lines], interlaced: true }));
    expect(pixels).toEqual(lines.flat().map((index) => 10 * index));
  }
});

test("reads LZW through every width of code, and past a full table", async () => {
  const random = new Random(3);
  const lines = range(200).map(() => range(200).map(() => random.integer(4)));
  const greys = lines.flat().map((index) => 10 * index);
  expect((await read(gif({ palette: GREYS, frames: [lines] }))).pixels).toEqual(greys);
  expect((await read(tiff({ width: 200, height: 200, compression: 5, blocks: [greys] }))).pixels).toEqual(greys);
});

test("reads the first frame of an animation, and says so", async () => {
  const folder = folderOf({ "a/1.gif": gif({ palette: GREYS, frames: [[[1]], [[2]]] }) });
  const { X, notes } = await readDataset(folder);
  expect([[...X.data], notes]).toEqual([[10], [expect.stringMatching(/first frame .*1\.gif/)]]);
});

// Red that is transparent, grey that is opaque, and black that is a fifth opaque.
const RGBA = [255, 0, 0, 0, 10, 10, 10, 255, 0, 0, 0, 51];
const LINE = { width: 3, height: 1 };
const GREY_ALPHA = [0, 0, 10, 255, 0, 51];
const MASKS = [0xff, 0xff00, 0xff0000, 0xff000000];

test.each(
  Object.entries({
    "an RGBA PNG": png({ ...LINE, colorType: 6, lines: [RGBA] }),
    "a 16-bit grey PNG with alpha": png({ ...LINE, colorType: 4, depth: 16, lines: [twice(GREY_ALPHA)] }),
    "a palette PNG": png({ ...LINE, colorType: 3, palette: GREYS, transparent: [51, 255, 0], lines: [[2, 1, 0]] }),
    "a grey PNG with a transparent value": png({ ...LINE, transparent: [0, 7], lines: [[7, 10, 204]] }),
    "an RGB PNG with a transparent colour": png({
      ...LINE,
      colorType: 2,
      transparent: [0, 9, 0, 0, 0, 0],
      lines: [[9, 0, 0, 10, 10, 10, 204, 204, 204]],
    }),
    "a BMP": bmp({ ...LINE, bits: 32, compression: 3, headerBytes: 56, table: MASKS, lines: [RGBA] }),
    "a GIF": gif({ palette: GREYS.with(0, 255).fill(204, 6), transparent: 0, frames: [[[0, 1, 2]]] }),
    "a GIF that its frame does not cover": gif({
      palette: GREYS.toSpliced(6, 3, 204, 204, 204),
      at: [1, 0],
      frames: [[[1, 2]]],
    }),
    "an RGBA TIFF": tiff({ ...LINE, tags: { 262: 2, 277: 4, 338: 2 }, blocks: [RGBA] }),
    "a premultiplied grey TIFF": tiff({ ...LINE, tags: { 277: 2, 338: 1 }, blocks: [[0, 0, 10, 255, 20, 71]] }),
  }),
)("lays %s over white", async (_, content) => {
  expect(await read(content)).toEqual({ pixels: [255, 10, 204], imageShape: [1, 3], color: "grey" });
});

test("fromImageData lays pixels over white too", () => {
  const image = { ...LINE, data: Uint8ClampedArray.from(RGBA) };
  expect([...fromImageData(image).X.data]).toEqual([255, 10, 204]);
  expect([...fromImageData(image, { color: "rgb" }).X.data]).toEqual([255, 255, 255, 10, 10, 10, 204, 204, 204]);
});

test("the planes of a JPEG are R, G and B where it says so", async () => {
  // Grey 200 is stored as luma 200, and chroma 128 and 128.
  const plain = jpeg.encode({ width: 8, height: 8, data: Buffer.alloc(256, 200) }, 100).data;
  const [start, jfif, rest] = [plain.subarray(0, 2), plain.subarray(2, 20), plain.subarray(20)];
  const adobe = (transform) => bytesOf([0xff, 0xee, 0, 14], "Adobe", [0, 100, 0, 0, 0, 0, transform]);
  const firstPixel = async (...parts) => (await read(bytesOf(start, ...parts), { color: "rgb" })).pixels.slice(0, 3);
  expect(await firstPixel(adobe(0), rest)).toEqual([200, 128, 128]);
  expect(await firstPixel(adobe(1), rest)).toEqual([200, 200, 200]);
  expect(await firstPixel(jfif, adobe(0), rest)).toEqual([200, 200, 200]);
  expect(await firstPixel(rest)).toEqual([200, 200, 200]);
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
  ["GIF89a....", /header is incomplete/],
  ["RIFF....WEBPVP8 ", /WebP format.*Convert it to PNG/],
  ["\0\0\0\x18ftypheic\0\0\0\0mif1", /HEIC format.*Convert it to PNG/],
  ["\0\0\0\x18ftypmif1\0\0\0\0avif", /AVIF format.*Convert it to PNG/],
  [tiff({ ...SQUARE, blocks: [[1, 2, 3, 4]], pages: [{}, {}, {}] }), /stack of 3 pages/],
  [tiff({ ...SQUARE, blocks: [[1, 2, 3, 4]], tags: { 339: 3 } }), /floating-point/],
  [tiff({ ...SQUARE, blocks: [[1, 2, 3, 4]], compression: 7 }), /compressed otherwise/],
  [tiff({ ...SQUARE, blocks: [RGB], tags: { 277: 3 } }), /3 channels/],
  [tiff({ ...SQUARE, blocks: [RGB], tags: { 262: 5, 277: 4 } }), /CMYK/],
  ...[1, 5, 8, 32773].map((compression) => [
    tiff({ ...SQUARE, compression, blocks: [[1, 2, 3]] }),
    /pixels are missing/,
  ]),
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
  async (_, content) => {
    const bytes = Buffer.from(content);
    const decode = (damaged) => decodeImage(new DataFile("a.png", damaged, {}));
    for (let end = 0; end < bytes.length - 4; end++)
      await expect(decode(bytes.subarray(0, end))).rejects.toEqual(failure(/^a\.png/));
    const property = fc.asyncProperty(withFlips(bytes), async (damaged) => {
      try {
        await decode(damaged);
      } catch (error) {
        expect(error).toEqual(failure(/^a\.png/));
      }
    });
    await fc.assert(property, { ...SEEDED, numRuns: 100 });
  },
);
