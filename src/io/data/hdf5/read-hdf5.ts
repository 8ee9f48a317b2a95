import { hasSignature } from "../bytes.js";
import type { DataFile } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { variablesToDataset } from "../variables/variables-to-dataset.js";
import { isAnnData, readAnnData } from "./anndata.js";
import { datasetVariables } from "./datasets.js";
import { openHdf5 } from "./hdf5-file.js";
import { matlabVariables } from "./matlab.js";

/** A block of the writer's own may come first. */
const SIGNATURE_PLACES = [0, 512, 1024, 2048, 4096];

export const isHdf5 = (bytes: Uint8Array) =>
  SIGNATURE_PLACES.some((at) => hasSignature(bytes, "\x89HDF\r\n\x1a\n", at));

export async function readMat73(file: DataFile): Promise<Draft> {
  return variablesToDataset(file, matlabVariables(await openHdf5(file)), 1);
}

export async function readHdf5(file: DataFile): Promise<Draft> {
  const hdf5 = await openHdf5(file);
  return isAnnData(hdf5) ? readAnnData(hdf5) : variablesToDataset(file, datasetVariables(hdf5), 0);
}
