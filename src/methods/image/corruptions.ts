// Seeded damage to data, for measuring how well a method withstands it.
import { checkMatrix, checkResult } from "../../core/checks.js";
import { SubspaceError } from "../../core/errors.js";
import { Matrix, type MatrixLike } from "../../core/matrix.js";
import { boolean, choice, integer, nullable, number, type Option, resolveOptions, seed } from "../../core/options.js";
import { Random } from "../../core/random.js";
import { checkImages, type ImageShape, imageShape } from "./image-shape.js";

type Interval = readonly [least: number, most: number];

export interface CorruptionOptions {
  /** The same seed gives the same result. By default, 0. */
  readonly seed?: number;
  /** The share of the rows to corrupt, which are chosen at random. By default, all. */
  readonly share?: number;
  /** The values of black and of white. By default, the least and the greatest in X. */
  readonly range?: Interval | null;
}

export interface OcclusionOptions extends CorruptionOptions {
  readonly imageShape: ImageShape;
  /** The side of a square in pixels, or the limits between which each side of a rectangle is drawn. */
  readonly size: number | Interval;
  /** One random grey level for each block (the default), uniform noise, black and white dots, or a value. */
  readonly fill?: "grey" | "noise" | "dots" | number;
}

export interface SaltAndPepperOptions extends CorruptionOptions {
  /** The chance that a value of a corrupted row is replaced. */
  readonly density: number;
}

export interface GaussianNoiseOptions extends CorruptionOptions {
  /** In the units of X. */
  readonly standardDeviation: number;
  /** Whether the corrupted rows are kept within the range. By default, true. */
  readonly clip?: boolean;
}

function interval(end: Option<number>): Option<Interval> {
  return {
    type: "structured",
    default: undefined as never,
    doc: "",
    expects: `[least, most] in that order, each ${end.expects}`,
    read(value, place) {
      if (!Array.isArray(value) || value.length !== 2) return undefined;
      const [least, most] = value.map((item) => end.read(item, place));
      return least !== undefined && most !== undefined && least <= most ? [least, most] : undefined;
    },
  };
}

function either<A, B>(first: Option<A>, second: Option<B>): Option<A | B> {
  return {
    ...first,
    expects: `${first.expects}, or ${second.expects}`,
    read: (value, place) => first.read(value, place) ?? second.read(value, place),
  };
}

const anyNumber = number({ doc: "" });
const side = integer({ min: 1, doc: "" });
const common = { seed, share: number({ default: 1, min: 0, max: 1, doc: "" }), range: nullable(interval(anyNumber)) };
const occlusion = {
  ...common,
  imageShape,
  size: either(side, interval(side)),
  fill: either(choice(["grey", "noise", "dots"], { doc: "" }), anyNumber),
};
const saltAndPepper = { ...common, density: number({ min: 0, max: 1, doc: "" }) };
const gaussianNoise = {
  ...common,
  standardDeviation: number({ min: 0, doc: "" }),
  clip: boolean({ default: true, doc: "" }),
};

function extremes({ data }: Matrix): Interval {
  let [least, most] = [Infinity, -Infinity];
  for (const value of data) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

/** A copy of X in which `damage` has changed the chosen rows. */
function corrupt(
  X: Matrix,
  { seed, share, range }: Required<CorruptionOptions>,
  damage: (row: Float64Array, random: Random, range: Interval) => void,
): Matrix {
  const result = Matrix.from(X);
  const random = new Random(seed);
  const limits = range ?? extremes(X);
  const order = random.shuffled(Array.from({ length: X.rows }, (_, row) => row));
  for (const row of order.slice(0, Math.round(share * X.rows))) damage(result.row(row), random, limits);
  return checkResult(result, "the corrupted rows");
}

/** The source of the pixels of one block. */
function paint(fill: Required<OcclusionOptions>["fill"], random: Random, [black, white]: Interval): () => number {
  if (fill === "dots") return () => (random.uniform() < 0.5 ? black : white);
  const anyGrey = () => black + (white - black) * random.uniform();
  if (fill === "noise") return anyGrey;
  const level = fill === "grey" ? anyGrey() : fill;
  return () => level;
}

/**
 * Covers one block of each chosen image, at a random place that is wholly inside it.
 *
 * @example occludeBlocks(X, { imageShape: [32, 32], size: [8, 16], fill: "dots", share: 0.5 })
 */
export function occludeBlocks(X: MatrixLike, options: OcclusionOptions): Matrix {
  const { imageShape, size, fill, ...rest } = resolveOptions("occludeBlocks", occlusion, options);
  const images = checkMatrix(X);
  checkImages(images, imageShape);
  const [lines, lineLength] = imageShape;
  const [least, most] = typeof size === "number" ? [size, size] : size;
  if (most > Math.min(lines, lineLength)) {
    throw new SubspaceError(
      "INVALID_OPTION",
      `The option size of occludeBlocks reaches ${most}, but here it can be at most ${Math.min(lines, lineLength)}, ` +
        "the shorter side of the image.",
    );
  }
  return corrupt(images, rest, (image, random, range) => {
    const between = (first: number, last: number) => first + random.integer(last - first + 1);
    const [height, width] = [between(least, most), between(least, most)];
    const [top, left] = [between(0, lines - height), between(0, lineLength - width)];
    const pixel = paint(fill, random, range);
    for (let line = top; line < top + height; line++) {
      for (let at = left; at < left + width; at++) image[line * lineLength + at] = pixel();
    }
  });
}

/**
 * Turns values of each chosen row black or white, at random.
 *
 * @example addSaltAndPepper(X, { density: 0.05 })
 */
export function addSaltAndPepper(X: MatrixLike, options: SaltAndPepperOptions): Matrix {
  const { density, ...rest } = resolveOptions("addSaltAndPepper", saltAndPepper, options);
  return corrupt(checkMatrix(X), rest, (row, random, [black, white]) => {
    for (let j = 0; j < row.length; j++) {
      const draw = random.uniform();
      if (draw < density) row[j] = draw < density / 2 ? black : white;
    }
  });
}

/**
 * Adds independent normal noise to every value of each chosen row.
 *
 * @example addGaussianNoise(X, { standardDeviation: 10, range: [0, 255] })
 */
export function addGaussianNoise(X: MatrixLike, options: GaussianNoiseOptions): Matrix {
  const { standardDeviation, clip, ...rest } = resolveOptions("addGaussianNoise", gaussianNoise, options);
  return corrupt(checkMatrix(X), rest, (row, random, [black, white]) => {
    for (let j = 0; j < row.length; j++) {
      const noisy = row[j] + standardDeviation * random.normal();
      row[j] = clip ? Math.min(Math.max(noisy, black), white) : noisy;
    }
  });
}
