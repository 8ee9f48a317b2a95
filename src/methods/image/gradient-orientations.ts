import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { boolean, choice } from "../../core/options.js";
import { BaseTransformer } from "../../core/roles.js";
import { optional, vector, where } from "../../core/state.js";
import { presentIf, sized } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import { checkImages, imageShape } from "./image-shape.js";

const declaration = {
  name: "GradientOrientations",
  summary: "The direction of an image's gradient at each pixel, which resists occlusion and changes of light.",
  roles: ["transformer"],
  supervised: false,
  options: {
    imageShape,
    flatPixels: choice(["zero", "angleZero"], {
      doc: "A pixel without a gradient gives (0, 0), or the cosine and sine of the angle 0.",
    }),
    differences: choice(["central", "forward"], {
      doc: "The gradient compares a pixel's two neighbours, or the next pixel with it, which keeps finer detail.",
    }),
    projectOutMean: boolean({
      default: false,
      doc: "Remove from each output its part along the mean of the training outputs.",
    }),
  },
  state: {
    meanDirection: where(
      optional(vector("outputs")),
      presentIf<{ projectOutMean: boolean }>(({ options }) => options.projectOutMean),
      sized<{ projectOutMean: boolean }>("outputs", ({ options, sizes }) =>
        options.projectOutMean ? 2 * sizes.features : null,
      ),
    ),
  },
  citation:
    "S. Zafeiriou, G. Tzimiropoulos, M. Petrou, T. Stathaki, Regularized Kernel Discriminant Analysis With a Robust " +
    "Kernel for Face Recognition and Verification, IEEE Transactions on Neural Networks and Learning Systems, 2012.",
} satisfies Declaration;

type Images = { X: Matrix; lineLength: number; flatPixels: string; differences: string };

const meanOrientation = operation<Images, { direction: Float64Array }>("meanOrientation");
const gradientOrientations = operation<Images & { direction?: Float64Array }, { Z: Matrix }>("gradientOrientations");

/**
 * Turns an image of p pixels into p cosines and then p sines, each over √p. The inner product of two outputs is the
 * mean cosine of the angles between their gradients.
 *
 * @example new GradientOrientations({ imageShape: [32, 32] }).fitTransform(X)
 */
export class GradientOrientations extends BaseTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint() {
    return { doubles: 0 };
  }

  protected learn({ X }: Training) {
    const images = this.#images(X);
    return this.options.projectOutMean ? { meanDirection: meanOrientation(images).direction } : {};
  }

  protected apply(X: Matrix): Matrix {
    return gradientOrientations({ ...this.#images(X), direction: this.state.meanDirection }).Z;
  }

  #images(X: Matrix): Images {
    const { imageShape, flatPixels, differences } = this.options;
    checkImages(X, imageShape);
    return { X, lineLength: imageShape[1], flatPixels, differences };
  }
}
