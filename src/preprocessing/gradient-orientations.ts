import type { Declaration } from "../core/contract.js";
import type { Matrix } from "../core/matrix.js";
import { operation } from "../core/operation.js";
import { choice } from "../core/options.js";
import { BaseTransformer } from "../core/roles.js";
import type { Training } from "../core/training.js";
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
  },
  state: {},
  citation:
    "S. Zafeiriou, G. Tzimiropoulos, M. Petrou, T. Stathaki, Regularized Kernel Discriminant Analysis With a Robust " +
    "Kernel for Face Recognition and Verification, IEEE Transactions on Neural Networks and Learning Systems, 2012.",
} satisfies Declaration;

const gradientOrientations = operation<{ X: Matrix; lineLength: number; flatPixels: string }, { Z: Matrix }>(
  "gradientOrientations",
);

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
    checkImages(X, this.options.imageShape);
    return {};
  }

  protected apply(X: Matrix): Matrix {
    const { imageShape, flatPixels } = this.options;
    checkImages(X, imageShape); // A loaded model has not been through `learn`.
    return gradientOrientations({ X, lineLength: imageShape[1], flatPixels }).Z;
  }
}
