// What the descriptors of 8-bit images share.
import type { Declaration } from "../../core/contract.js";
import { count, SubspaceError } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import type { Option } from "../../core/options.js";
import { BaseTransformer } from "../../core/roles.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { type ImageShape, imageShape } from "./image-shape.js";

export const photoShape: Option<ImageShape> = {
  ...imageShape,
  expects: "[height, width]",
  doc: "The shape of each row's image, which is stored line after line from the top, in grey or interleaved RGB.",
};

/** An array of at least one `item`. */
export function listOf<T>(
  item: Pick<Option<T>, "read">,
  details: Pick<Option<readonly T[]>, "default" | "expects" | "doc">,
): Option<readonly T[]> {
  return {
    ...details,
    type: "structured",
    read(value, place) {
      const items = Array.isArray(value) ? Array.from(value, (each) => item.read(each, place)) : [];
      return items.length > 0 && items.every((each) => each !== undefined) ? Object.freeze(items) : undefined;
    },
  };
}

/** How many windows fit whole along an axis. */
export const windowCount = (length: number, size: number, step: number) =>
  length < size ? 0 : Math.floor((length - size) / step) + 1;

interface DescriptorDeclaration extends Declaration {
  readonly options: { readonly imageShape: Option<ImageShape> };
  readonly state: Record<never, never>;
}

/** It learns nothing: a fit only checks the images. */
export abstract class ImageDescriptor<D extends DescriptorDeclaration> extends BaseTransformer<D> {
  protected override footprint() {
    return { doubles: 0 };
  }

  protected learn({ X, warnings }: Training) {
    this.#checkImages(X);
    if (X.data.every((value) => value <= 1)) {
      warnings.push(`${this.name} takes pixels from 0 to 255, but none here is above 1. Multiply them by 255.`);
    }
    return {} as never;
  }

  protected override checkRows(X: Rows): Matrix {
    return this.#checkImages(super.checkRows(X)); // A loaded model has not been through `learn`.
  }

  protected checkWindowFits(option: string, [height, width]: ImageShape): void {
    const shape: ImageShape = this.options.imageShape;
    if (height <= shape[0] && width <= shape[1]) return;
    throw new SubspaceError(
      "INVALID_OPTION",
      `The option ${option} of ${this.name} asks for ${height}×${width} pixels, but imageShape is only ` +
        `${shape.join("×")}. Lower it, or enlarge the images.`,
    );
  }

  #checkImages(X: Matrix): Matrix {
    const [height, width]: ImageShape = this.options.imageShape;
    const pixels = height * width;
    if (X.cols === pixels || X.cols === 3 * pixels) return X;
    throw new SubspaceError(
      "SHAPE_MISMATCH",
      `X has ${count(X.cols, "column")}, but imageShape [${height}, ${width}] needs ${pixels} for grey images ` +
        `or ${3 * pixels} for RGB.`,
    );
  }
}
