// What the writer and the reader of a model file agree on. docs/model-files.md describes it.
import { TextEncoder } from "../../backend/globals.js";
import type { Estimator } from "../../core/contract.js";
import { shapeOf } from "../../core/state.js";
import type { ImageShape } from "../../methods/image/image-shape.js";
import { crc32 } from "../crc32.js";
import type { Categories, Color } from "../data/dataset.js";
import type { ColumnPlaces } from "../data/reading.js";
import { type Archive, bytesOf, dtypeOf } from "./safetensors.js";

export const FORMAT = "subspace-learn";
export const FORMAT_VERSION = 1;

/** Facts about the training file that are kept beside a model. */
export interface ModelNotes {
  readonly featureNames?: readonly string[];
  readonly labelName?: string;
  readonly categories?: Categories;
  readonly places?: ColumnPlaces;
  /** What stands in for a missing value of each feature, if the model has no Imputer. */
  readonly fillValues?: readonly number[];
  /** The form to which images are brought. */
  readonly imageShape?: ImageShape;
  readonly color?: Color;
  /** For a model of some columns of a file that had no names: that file's features, and which they are, from 0. */
  readonly cutFrom?: {
    readonly features: number;
    readonly categories?: Categories;
    readonly columns: readonly number[];
  };
  /** How many leading steps of the pipeline `subspace transform` applies. */
  readonly transformSteps?: number;
  /** A hash of the job and data from which `subspace batch` made it. */
  readonly job?: string;
}

export interface SavedModel<Model extends Estimator = Estimator> {
  readonly model: Model;
  readonly notes: ModelNotes;
}

/** CRC-32 of the content in name order, so that it survives a tool that lays the file out differently. */
export function checksumOf({ metadata, tensors }: Archive): string {
  let crc = 0;
  const add = (bytes: Uint8Array) => {
    crc = crc32(bytes, crc);
  };
  const addText = (...fields: string[]) => add(new TextEncoder().encode(`${fields.join("\0")}\0`));
  const byName = <T>(entries: Map<string, T>) => [...entries].sort(([a], [b]) => (a < b ? -1 : 1));

  for (const [name, value] of byName(metadata)) if (name !== "checksum") addText(name, value);
  for (const [name, tensor] of byName(tensors)) {
    addText(name, dtypeOf(tensor), shapeOf(tensor).join(","));
    add(bytesOf(tensor));
  }
  return `crc32:${crc.toString(16).padStart(8, "0")}`;
}
