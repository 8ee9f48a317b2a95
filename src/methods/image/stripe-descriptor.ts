import type { Declaration } from "../../core/contract.js";
import { count, SubspaceError, show } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { choice, integer, number, type Option } from "../../core/options.js";
import { requireMemory } from "../../core/runtime.js";
import { type LazyViews, type Rows, Samples, sum } from "../../core/views.js";
import { ImageDescriptor, listOf, photoShape, windowCount } from "./image-descriptor.js";
import type { ImageShape } from "./image-shape.js";

/** Keep in step with native/methods/image/stripe_descriptor.cpp. */
const BINS = { hsvJoint: 512, hsvMarginal: 48, labJoint: 512, labMarginal: 48, siltp: 162, hog: 8 };

type Histogram = keyof typeof BINS;

const histogram = choice(Object.keys(BINS) as Histogram[], { doc: "" });
const cue = listOf(histogram, { default: [], expects: "", doc: "" });
const extent = (initial: ImageShape, doc: string): Option<ImageShape> => ({ ...photoShape, default: initial, doc });

const declaration = {
  name: "StripeDescriptor",
  summary: "Colour and texture histograms of an image's patches, as one view for each cue and horizontal stripe.",
  roles: ["transformer"],
  supervised: false,
  options: {
    imageShape: photoShape,
    nStripes: integer({ default: 4, min: 1, grid: [2, 4, 6], doc: "The number of horizontal stripes." }),
    patchSize: extent([8, 16], "The size of the patches in which codes are counted."),
    patchStep: extent([4, 8], "The distance from one patch to the next, down and across."),
    cues: listOf(cue, {
      default: [
        ["hsvJoint", "hog"],
        ["hsvMarginal", "siltp"],
        ["labJoint", "siltp"],
        ["labMarginal", "hog"],
      ],
      expects: `an array of arrays of ${histogram.expects}`,
      doc: "The histograms that each cue joins.",
    }),
    globalWeight: number({ default: 1.1, above: 0, doc: "γ, the weight of a whole-image view. A stripe's is 1." }),
  },
  state: {},
  citation:
    "D. Chen, Z. Yuan, B. Chen, N. Zheng, Similarity Learning with Spatial Constraints for Person " +
    "Re-identification, CVPR, 2016.",
} satisfies Declaration;

interface Block {
  readonly cue: readonly Histogram[];
  readonly firstPatchRow: number;
  readonly patchRows: number;
}

const stripeBlock = operation<
  { X: Matrix; imageShape: ImageShape; patchSize: ImageShape; patchStep: ImageShape } & Block,
  { Z: Matrix }
>("stripeBlock");

/**
 * The image features of SCSP. The views come cue by cue: the stripes from the top, then the whole image. `transform`
 * joins them, which takes 3.6 MB for a 128×48 image; a pipeline hands them on one at a time.
 *
 * @example new Pipeline([new StripeDescriptor({ imageShape: [128, 48] }), new SCSP()]).fit(images, people)
 */
export class StripeDescriptor extends ImageDescriptor<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    this.checkWindowFits("patchSize", this.options.patchSize);
    this.checkAtMost("nStripes", patchGrid(this.options)[0], "the number of rows of patches");
  }

  protected apply(X: Matrix): Matrix {
    return Samples.read(this.#views(X)).X;
  }

  /** Each view is computed from X when it is asked for, so leave X unchanged until then. */
  transformLazily(X: Rows): LazyViews {
    return this.#views(this.checkRows(X));
  }

  #views(X: Matrix): LazyViews {
    const { imageShape, patchSize, patchStep, nStripes, cues, globalWeight } = this.options;
    const [rows, columns] = patchGrid(this.options);
    const edge = (stripe: number) => Math.round((rows * stripe) / nStripes);
    const stripes = Array.from({ length: nStripes }, (_, k) => {
      return { firstPatchRow: edge(k), patchRows: edge(k + 1) - edge(k), weight: 1 };
    });
    const regions = [...stripes, { firstPatchRow: 0, patchRows: rows, weight: globalWeight }];
    const blocks = cues.flatMap((cue) => regions.map((region) => ({ cue, ...region })));
    const viewWidths = blocks.map(({ cue, patchRows }) => patchRows * columns * sum(cue.map((name) => BINS[name])));
    return {
      rows: X.rows,
      viewWidths,
      viewWeights: blocks.map(({ weight }) => weight),
      view(index) {
        if (blocks[index] === undefined) {
          throw new SubspaceError(
            "INVALID_INPUT",
            `There is no view ${show(index)}: they are 0 to ${blocks.length - 1}.`,
          );
        }
        const task = () => `View ${index} of ${count(X.rows, "image")}`;
        requireMemory(task, X.rows * viewWidths[index], "Use fewer or smaller images");
        return stripeBlock({ X, imageShape, patchSize, patchStep, ...blocks[index] }).Z;
      },
    };
  }
}

/** The rows and columns of patches. */
function patchGrid({ imageShape, patchSize, patchStep }: Record<"imageShape" | "patchSize" | "patchStep", ImageShape>) {
  return imageShape.map((length, axis) => windowCount(length, patchSize[axis], patchStep[axis]));
}
