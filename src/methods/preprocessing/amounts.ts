// What the transformers of counts and intensities share: their values cannot be negative.
import { SubspaceError } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { choice } from "../../core/options.js";

export const negatives = choice(["refuse", "zero"], { doc: "A value below 0 is an error, or is taken as 0." });

export const valueRange = operation<{ X: Matrix }, { least: number; leastPositive: number; pseudocount: number }>(
  "valueRange",
);

interface TakesAmounts {
  readonly name: string;
  readonly options: { readonly negatives: typeof negatives.default };
}

/** Returns X, unless it has a negative value that the step refuses. */
export function checkAmounts(X: Matrix, { name, options }: TakesAmounts): Matrix {
  if (options.negatives === "zero" || valueRange({ X }).least >= 0) return X;
  const at = X.data.findIndex((value) => value < 0);
  throw new SubspaceError(
    "INVALID_INPUT",
    `${name} is for counts and intensities, but X has ${X.data[at]} at row ${Math.floor(at / X.cols)}, column ` +
      `${at % X.cols}. If the values are logarithms or centred already, leave it out; otherwise set negatives to "zero".`,
  );
}
