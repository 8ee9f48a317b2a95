// Files that say which rows, or which identities, train and which test.
import { show } from "../core/errors.js";
import { choice, integer, resolveOptions } from "../core/options.js";
import { DataFile } from "./data/data-file.js";
import { matVersion } from "./data/mat/header.js";
import { readStructs } from "./data/mat/structs.js";
import { listVariables } from "./data/mat/variables.js";
import { decodeText } from "./data/text.js";
import { readBytes } from "./files.js";

/** Positions among the rows or identities, counted from 0. */
export interface Partition {
  readonly train: readonly number[];
  readonly test: readonly number[];
}

/** As a file states it. Without `test`, all the others are tested. */
type Stated = { train: unknown[]; test?: unknown[] };

type Units = "identities" | "rows";

const ARGUMENTS = { total: integer({ min: 1, doc: "" }), units: choice(["rows", "identities"], { doc: "" }) };
const FIELDS = ["trnSet", "tstSet"];

function fromMat(file: DataFile): Stated[] {
  if (matVersion(file.bytes) !== 1) throw file.error("it is a MATLAB v7.3 file. Save it again with '-v7'.");
  const arrays = listVariables(file).map((variable) => readStructs(file, variable, FIELDS));
  const [structs, rival] = arrays.filter(({ length }) => length > 0);
  if (!structs || rival) throw file.error(`it must hold one struct array with the fields ${FIELDS.join(" and ")}.`);
  return structs.map((struct) => {
    const [train, test] = FIELDS.map((name) => Array.from(struct.get(name) ?? []));
    return { train, test };
  });
}

function fromJson(file: DataFile, total: number, units: Units): Stated[] {
  const text = decodeText(file);
  const misshapen = file.error('it must be a MATLAB file, or JSON such as { "train": [[0, 2, 5], ...] }.');
  let content: { train?: unknown; identities?: unknown; rows?: unknown };
  try {
    content = Object(JSON.parse(text));
  } catch {
    throw misshapen;
  }
  const { train: lists, rows = total, identities: stated = rows } = content;
  if (!Array.isArray(lists) || lists.length === 0 || !lists.every(Array.isArray)) throw misshapen;
  if (stated !== total) throw file.error(`it counts to ${show(stated)}, but there are ${total} ${units}.`);
  return lists.map((train) => ({ train }));
}

/**
 * Reads splits of `total` rows or identities from JSON, which counts from 0, or a MATLAB struct array, which counts from 1.
 *
 * @example crossValidate(model, X, y, { splits: await readSplits("splits.json", X.rows) })
 */
export async function readSplits(path: string, total: number, units: Units = "rows"): Promise<Partition[]> {
  resolveOptions("readSplits", ARGUMENTS, { total, units });
  const file = new DataFile(path, await readBytes(path), {});
  const isMat = matVersion(file.bytes) !== undefined;
  const first = isMat ? 1 : 0;
  return (isMat ? fromMat(file) : fromJson(file, total, units)).map((stated, split) => {
    const refuse = (fault: string) => file.error(`split ${split + 1} ${fault}.`);
    const unused = new Set(Array(total).keys());
    const take = (value: unknown) => {
      const position = typeof value === "number" ? value - first : Number.NaN;
      if (unused.delete(position)) return position;
      if (Number.isInteger(position) && position >= 0 && position < total) throw refuse(`lists ${value} twice`);
      throw refuse(`lists ${show(value)}, but the ${units} are numbered from ${first} to ${total - 1 + first}`);
    };
    const train = stated.train.map(take);
    const test = stated.test?.map(take) ?? [...unused];
    if (train.length > 0 && test.length > 0) return { train, test };
    throw refuse(`leaves no ${units} to ${train.length === 0 ? "train" : "test"} on`);
  });
}
