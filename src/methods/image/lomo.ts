import type { Declaration } from "../../core/contract.js";
import { count } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { integer, nullable, number, type OptionValues } from "../../core/options.js";
import { requireMemory } from "../../core/runtime.js";
import { ImageDescriptor, listOf, photoShape, windowCount } from "./image-descriptor.js";

const SILTP_BINS = 81;

const sigmas = listOf(number({ above: 0, doc: "" }), {
  default: [5, 20],
  expects: "an array of numbers > 0",
  doc: "The widths, in pixels, of the blurs that estimate the light. null leaves the colours as they are.",
});

const declaration = {
  name: "LOMO",
  summary: "Local maximal occurrence: colour and texture at each height of an image, wherever they lie across it.",
  roles: ["transformer"],
  supervised: false,
  options: {
    imageShape: photoShape,
    nScales: integer({ default: 3, min: 1, doc: "The most scales, each half the size of the last." }),
    windowSize: integer({ default: 10, min: 1, doc: "The side of the windows in which codes are counted." }),
    windowStep: integer({ default: 5, min: 1, doc: "The distance from one window to the next." }),
    colorBins: integer({ default: 8, min: 1, max: 32, grid: [4, 8], doc: "The levels of each HSV channel." }),
    siltpRadii: listOf(integer({ min: 1, doc: "" }), {
      default: [3, 5],
      expects: "an array of integers ≥ 1",
      doc: "The distances at which texture compares a pixel with its neighbours. Each gives one part.",
    }),
    siltpThreshold: number({ default: 0.3, min: 0, doc: "τ, the share by which a neighbour must differ to count." }),
    retinexSigmas: { ...nullable(sigmas), default: sigmas.default as readonly number[] | null },
    retinexClip: number({ default: 3, above: 0, doc: "Retinex keeps this many standard deviations about the mean." }),
  },
  state: {},
  citation:
    "S. Liao, Y. Hu, X. Zhu, S. Z. Li, Person Re-identification by Local Maximal Occurrence Representation and " +
    "Metric Learning, CVPR, 2015.",
} satisfies Declaration;

type Settings = Omit<OptionValues<typeof declaration.options>, "siltpRadii" | "retinexSigmas">;

const lomo = operation<
  { X: Matrix; siltpRadii: Uint32Array; retinexSigmas: Float64Array | null } & Settings,
  { Z: Matrix }
>("lomo");

/**
 * Describes a cropped, upright person so that turning changes little. Pixels are rounded and clamped to 0…255.
 *
 * @example new Pipeline([new LOMO({ imageShape: [128, 48] }), new XQDA()]).fit(images, people, { domains: cameras })
 */
export class LOMO extends ImageDescriptor<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    this.checkWindowFits("windowSize", [this.options.windowSize, this.options.windowSize]);
  }

  protected apply(X: Matrix): Matrix {
    const { imageShape, siltpRadii, retinexSigmas } = this.options;
    const blurs = (retinexSigmas?.length ?? 0) * (imageShape[0] ** 2 + imageShape[1] ** 2);
    requireMemory(
      () => `LOMO of ${count(X.rows, "image")}`,
      X.rows * this.#length() + blurs,
      "Use fewer or smaller images",
    );
    return lomo({
      X,
      ...this.options,
      siltpRadii: Uint32Array.from(siltpRadii),
      retinexSigmas: retinexSigmas && Float64Array.from(retinexSigmas),
    }).Z;
  }

  #length(): number {
    const { imageShape, nScales, windowSize, windowStep, colorBins, siltpRadii } = this.options;
    const [height, width] = imageShape;
    let rows = 0;
    for (let scale = 0; scale < nScales && width >>> scale >= windowSize; scale++) {
      rows += windowCount(height >>> scale, windowSize, windowStep);
    }
    return rows * (colorBins ** 3 + SILTP_BINS * siltpRadii.length);
  }
}
