/** 2021-03-01 at midnight, and otherwise 2021-03-01T13:30:00, with milliseconds if there are any. */
export function isoText(date: Date): string {
  return date.toISOString().replace(/(T00:00:00)?\.000Z$|Z$/, "");
}
