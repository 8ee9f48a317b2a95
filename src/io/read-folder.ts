import type { Draft, ReadOptions } from "./data/dataset.js";
import { readImageDataset } from "./images/image-dataset.js";

export function readFolder(folder: string, options: ReadOptions): Promise<Draft> {
  return readImageDataset({ folder }, options);
}
