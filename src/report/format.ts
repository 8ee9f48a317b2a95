// Numbers and names for people.

export const percent = (fraction: number, digits = 1) => `${(100 * fraction).toFixed(digits)}\u00a0%`;

/** "0.25", "1200", "3e-7". */
export function brief(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size !== 0 && (size < 1e-3 || size >= 1e5) ? rounded.toExponential().replace("+", "") : String(rounded);
  return text.replace(/^-/, "−");
}

export const duration = (seconds: number) =>
  seconds < 0.995 ? `${brief(1000 * seconds, 2)}\u00a0ms` : `${brief(seconds, seconds < 100 ? 2 : 3)}\u00a0s`;

/** For text in SVG, which CSS cannot cut short. */
export function shorten(text: string | number, most: number): string {
  const characters = [...String(text)];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : String(text);
}

/** Names that are to be cut short, without the beginning that they share, which would be all that is left of them. */
export function distinctParts(labels: readonly (string | number)[]): string[] {
  const names = labels.map((label) => [...String(label)]);
  let shared = 0;
  while (names.every((name) => shared < name.length - 1 && name[shared] === names[0][shared]) && names.length > 1)
    shared++;
  return names.map((name) => (shared > 4 ? `…${name.slice(shared).join("")}` : name.join("")));
}

/** A share of a width or height, as SVG and CSS take it. */
export const along = (fraction: number) => `${Number((100 * fraction).toFixed(2))}%`;
