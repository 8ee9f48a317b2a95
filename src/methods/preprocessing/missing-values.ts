import type { Declaration } from "../../core/contract.js";
import { BaseTransformer } from "../../core/roles.js";
import type { Training } from "../../core/training.js";

/** A transformer that takes NaN for a missing value, and learns from one column at a time. */
export abstract class BaseMissingValueTransformer<D extends Declaration> extends BaseTransformer<D> {
  override get acceptsMissing(): boolean {
    return true;
  }

  protected override footprint({ X }: Training) {
    return { doubles: X.data.length };
  }
}
