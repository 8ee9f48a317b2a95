export type { Categories, Color, Dataset, ImageOptions, ReadOptions } from "./io/data/dataset.js";
export type { Reading } from "./io/data/reading.js";
export { readModel, writeModel } from "./io/model-file.js";
export { readDataset } from "./io/read-dataset.js";
export { type Image, readImage } from "./io/read-image.js";
export { writeDataset } from "./io/write-dataset.js";
