import { SubspaceError, show } from "./errors.js";
import { isList } from "./matrix.js";

/** Judgements on pairs of rows, each given by its two row numbers, counted from 0. */
export interface PairLists {
  readonly similar: readonly ArrayLike<number>[];
  readonly dissimilar: readonly ArrayLike<number>[];
}

/** What the C++ Pairs takes: the ends of listed pairs one after another, or the labels that imply them. */
export type PairSource =
  | { readonly similar: Uint32Array; readonly dissimilar: Uint32Array }
  | { readonly labels: Uint32Array; readonly domains: Uint32Array | undefined };

export function checkPair(pair: unknown, rows: number, name: string): [number, number] {
  const isRow = (end: unknown): end is number =>
    Number.isInteger(end) && (end as number) >= 0 && (end as number) < rows;
  const [first, second, ...rest] = isList(pair) ? Array.from(pair) : [];
  if (isRow(first) && isRow(second) && first !== second && rest.length === 0) return [first, second];
  const given = isList(pair) ? `[${Array.from(pair, show).join(", ")}]` : show(pair);
  throw new SubspaceError(
    "INVALID_INPUT",
    `${name} must be two different row numbers from 0 to ${rows - 1}, not ${given}.`,
  );
}

export function checkPairLists(pairs: PairLists, rows: number): Record<keyof PairLists, Uint32Array> {
  const [similar, dissimilar] = (["similar", "dissimilar"] as const).map((kind) => {
    const list = pairs?.[kind];
    if (!Array.isArray(list))
      throw new SubspaceError("INVALID_INPUT", `pairs.${kind} must be an array of pairs, not ${show(list)}.`);
    return Uint32Array.from(Array.from(list, (pair, index) => checkPair(pair, rows, `pairs.${kind}[${index}]`)).flat());
  });
  return { similar, dissimilar };
}
