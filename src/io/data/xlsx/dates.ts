// A workbook stores a date as a count of days. Only the cell's number format tells it from a measurement.
import { isoText } from "../iso-date.js";

export type DateFormat = "date" | "time";

const DAY = 86_400_000;
const LAST_YEAR = 9999;

/** The formats that have a number and no code. Those from 27 to 36, and from 50, are East Asian and Thai. */
const BUILT_IN: readonly (readonly [first: number, last: number, format: DateFormat])[] = [
  [14, 17, "date"],
  [18, 21, "time"],
  [22, 22, "date"],
  [27, 31, "date"],
  [32, 35, "time"],
  [36, 36, "date"],
  [45, 45, "time"],
  [47, 47, "time"],
  [50, 58, "date"],
  [71, 74, "date"],
  [75, 76, "time"],
  [77, 77, "date"],
  [81, 81, "date"],
];

/** What a number format shows, unless that is a number. Elapsed time, as in [h]:mm, is a measurement. */
export function dateFormatOf(id: number, code: string | undefined): DateFormat | undefined {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2];
  const [unquoted] = code.replace(/"[^"]*"|[\\_*]./g, "").split(";");
  if (/\[(h+|m+|s+)\]/i.test(unquoted)) return undefined;
  const symbols = unquoted.replace(/\[[^[\]]*\]|(?<=s)\.0+/gi, "");
  // A unit that was not quoted, as in 0.0 mm, is no date.
  if (/[0#?]|general|standard/i.test(symbols)) return undefined;
  if (/[yd]/i.test(symbols)) return "date";
  if (/[hs]/i.test(symbols)) return "time";
  return /m/i.test(symbols) ? "date" : undefined;
}

/** ISO text for a count of days, or the count itself if no date has it. */
export function dateOf(days: number, format: DateFormat, from1904: boolean): string | number {
  // The 1900 system counts a 29 February 1900, which never was.
  const origin = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const date = new Date(origin + Math.round(days * DAY));
  if (!(days >= 0 && date.getUTCFullYear() <= LAST_YEAR)) return days;
  return format === "time" && days < 1 ? date.toISOString().replace(/^.*T|(\.000)?Z$/g, "") : isoText(date);
}
