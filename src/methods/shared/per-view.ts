// Options that take one value for all views, or one for each.
import { count, SubspaceError } from "../../core/errors.js";
import type { Option } from "../../core/options.js";

export type PerView<T> = T | readonly T[];

export function perView<T>(option: Option<T>): Option<PerView<T>> {
  return {
    ...option,
    expects: `${option.expects}, or an array with one for each view`,
    read(value, place) {
      if (!Array.isArray(value)) return option.read(value, place);
      const each = Array.from(value, (item) => option.read(item, place));
      return each.length > 0 && each.every((item) => item !== undefined) ? Object.freeze(each) : undefined;
    },
  };
}

export function forEachView<T>(value: PerView<T>, views: number, name: string): readonly T[] {
  if (!Array.isArray(value)) return Array(views).fill(value);
  if (value.length === views) return value;
  throw new SubspaceError(
    "INVALID_OPTION",
    `The option ${name} has ${count(value.length, "value")}, but X has ${count(views, "view")}.`,
  );
}
