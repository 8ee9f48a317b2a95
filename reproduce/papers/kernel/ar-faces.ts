// The AR faces by sitting and kind of shot, which the files do not label.
import type { Lab, Task } from "../../lab.js";
import { placesInClass, readParts, rowsWhere, stack } from "./data.js";

/**
 * Every person's 14 clean images come in one order. The mean face at each place shows the kind of shot, and images of
 * one sitting are the more alike. Which sitting was the earlier does not show.
 */
const PLACES = {
  neutral: [7],
  expressions: [8, 1, 9],
  lights: [0, 6, 3],
  otherNeutral: [5],
  otherExpressions: [11, 12, 2],
  otherLights: [10, 13, 4],
};

export type Shot = keyof typeof PLACES | "occluded";

export async function arFaces(lab: Lab, train: readonly Shot[], test: readonly Shot[]): Promise<Task> {
  const clean = await readParts(lab, "AR_55_40_700vs700.mat");
  const mixed = [...train, ...test].includes("occluded") ? ["AR_glass.mat", "AR_scarve.mat"] : [];
  const faces = stack(clean, ...(await Promise.all(mixed.map((file) => lab.read(file)))));
  const places = placesInClass(clean.y);
  // Half of each mixed file repeats clean images. The rest have sunglasses or a scarf.
  const pixelsOf = (row: number) => String.fromCharCode(...faces.X.row(row));
  const cleanImages = new Set(places.map((_, row) => pixelsOf(row)));
  const isShot = (row: number, shot: Shot) =>
    shot === "occluded" ? !cleanImages.has(pixelsOf(row)) : PLACES[shot].includes(places[row]);
  const rowsOf = (shots: readonly Shot[]) => rowsWhere(faces, (row) => shots.some((shot) => isShot(row, shot)));
  return { ...faces, splits: [{ train: rowsOf(train), test: rowsOf(test) }] };
}
