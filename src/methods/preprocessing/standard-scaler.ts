import type { Declaration } from "../../core/contract.js";
import { ColumnScaler, columnScaling } from "./column-scaler.js";

/**
 * The usual scaling for tables whose columns have different units. A constant column is only centred.
 *
 * @example new StandardScaler().fitTransform(X)
 */
export class StandardScaler extends ColumnScaler {
  static readonly declaration = {
    name: "StandardScaler",
    summary: "Gives each column zero mean and unit variance.",
    ...columnScaling,
  } satisfies Declaration;
}
