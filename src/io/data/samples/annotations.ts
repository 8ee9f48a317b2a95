import type { Label } from "../../../core/labels.js";
import type { Annotations } from "../dataset.js";

export interface Annotation {
  readonly name: string;
  readonly values: readonly (Label | null)[];
}

export const listAnnotations = (annotations: Annotations = {}): Annotation[] =>
  Object.entries(annotations).map(([name, values]) => ({ name, values }));

/** A name that is taken gets a number, unless the values are the same too. */
export function toAnnotations(columns: readonly Annotation[]): Annotations {
  const byName = new Map<string, Annotation["values"]>();
  for (const { name, values } of columns) {
    if (byName.get(name)?.every((value, row) => value === values[row])) continue;
    let free = name;
    for (let copy = 2; byName.has(free); copy++) free = `${name} (${copy})`;
    byName.set(free, values);
  }
  return Object.fromEntries(byName);
}

/** Whether two columns divide the samples in the same way, whatever they call the parts. Gaps are passed over. */
export function areTwins(a: readonly (Label | null)[], b: readonly (Label | null)[]): boolean {
  const [forth, back] = [new Map<Label, Label>(), new Map<Label, Label>()];
  return a.every((value, row) => {
    const other = b[row];
    if (value === null || other === null) return true;
    const agrees = (forth.get(value) ?? other) === other && (back.get(other) ?? value) === value;
    forth.set(value, other);
    back.set(other, value);
    return agrees;
  });
}
