// An option that sorts the views into groups.
import { count, SubspaceError } from "../../core/errors.js";
import type { Option } from "../../core/options.js";

export type ViewGroups = readonly (readonly number[])[];

const isFilledArray = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > 0;
const isView = (value: unknown): value is number => Number.isInteger(value) && Number(value) >= 0;

export function viewGroups(doc: string): Option<ViewGroups> {
  return {
    type: "structured",
    default: [],
    doc,
    expects: "an array of arrays of view numbers, counted from 0",
    read(value) {
      if (!isFilledArray(value)) return undefined;
      const groups = Array.from(value, (group) => (Array.isArray(group) ? Array.from<unknown>(group) : []));
      if (!groups.every((group): group is number[] => group.length > 0 && group.every(isView))) return undefined;
      return Object.freeze(groups.map((group) => Object.freeze(group)));
    },
  };
}

/** The number of each view's group. Without groups, each view is its own. */
export function groupOfEachView(groups: ViewGroups | null, views: number): Uint32Array {
  const invalid = (fault: string) =>
    new SubspaceError("INVALID_OPTION", `The option groups ${fault}. List each of the views 0 to ${views - 1} once.`);
  const beyond = groups?.flat().find((view) => view >= views);
  if (beyond !== undefined) throw invalid(`names view ${beyond}, but X has ${count(views, "view")}`);
  return Uint32Array.from({ length: views }, (_, view) => {
    if (groups === null) return view;
    const mentions = groups.flat().filter((listed) => listed === view).length;
    if (mentions !== 1) throw invalid(mentions === 0 ? `leaves out view ${view}` : `repeats view ${view}`);
    return groups.findIndex((group) => group.includes(view));
  });
}
