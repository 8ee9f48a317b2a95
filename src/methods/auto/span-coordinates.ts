import type { Declaration } from "../../core/contract.js";
import { SubspaceError } from "../../core/errors.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { nullable } from "../../core/options.js";
import { BaseTransformer } from "../../core/roles.js";
import { matrix, shared, vector, where } from "../../core/state.js";
import { sized } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import { sum } from "../../core/views.js";
import { imageShape } from "../image/image-shape.js";
import { representationOption } from "./representations.js";
import { allRows, inBatches, type Products, productsOf } from "./represented-rows.js";

const declaration = {
  name: "SpanCoordinates",
  summary: "Coordinates in the span of the training rows, which keep every length and distance in about n columns.",
  roles: ["transformer"],
  supervised: false,
  options: {
    representation: { ...representationOption, default: "raw" } as typeof representationOption,
    imageShape: nullable(imageShape),
  },
  state: {
    rows: shared(matrix("samples", "features")),
    basis: where(
      matrix("axes", "points"),
      sized("points", ({ sizes }) => sizes.samples + 1),
    ),
    origin: vector("axes"),
  },
} satisfies Declaration;

type State = StateOf<typeof declaration>;
export type Span = Omit<State, "rows">;

const spanBasis = operation<Pick<Products, "gram" | "withOrigin">, Span>("spanBasis");
const spanCoordinates = operation<
  Span & Pick<Products, "lengths" | "withOrigin"> & { products: Matrix; scatter: number },
  { Z: Matrix }
>("spanCoordinates");

export const spanOf = ({ gram, withOrigin }: Products): Span => spanBasis({ gram, withOrigin });

export function coordinatesIn({ basis, origin }: Span, all: Products, of: "training" | "queries"): Matrix {
  const n = basis.cols - 1;
  const [products, first] = of === "training" ? [all.gram, 0] : [all.cross, n];
  const [lengths, withOrigin] = [all.lengths, all.withOrigin].map((each) => each.slice(first, first + products.rows));
  const scatter = sum(all.lengths.subarray(0, n));
  return spanCoordinates({ basis, origin, products, lengths, withOrigin, scatter }).Z;
}

/**
 * In front of a method that looks only at lengths and angles, it gives the same predictions from far fewer columns.
 * The last column is the distance from the span.
 *
 * @example new SpanCoordinates({ representation: "standardized" }).fitTransform(X)
 */
export class SpanCoordinates extends BaseTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    if (this.options.representation !== "orientations" || this.options.imageShape !== null) return;
    throw new SubspaceError("INVALID_OPTION", 'The representation "orientations" of SpanCoordinates needs imageShape.');
  }

  protected override footprint({ X }: Training) {
    return { doubles: 2 * X.data.length + 6 * X.rows ** 2, remedy: "With more rows than features, leave it out." };
  }

  protected learn({ X }: Training): State {
    return { rows: Matrix.from(X), ...spanOf(this.#productsOf(X)) };
  }

  protected apply(X: Matrix): Matrix {
    const { rows, basis } = this.state;
    return inBatches(X, rows, basis.rows + 1, (batch) =>
      coordinatesIn(this.state, this.#productsOf(rows, batch), "queries"),
    );
  }

  #productsOf(X: Matrix, queries?: Matrix): Products {
    const { representation, imageShape } = this.options;
    const [[, products]] = productsOf({ X, rows: allRows(X), queries, imageShape }, [representation], !queries);
    return products;
  }
}
