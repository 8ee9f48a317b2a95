import { brief } from "../format.js";

export interface Scale {
  /** From 0 at the low end to 1 at the high end. */
  at(value: number): number;
  readonly ticks: readonly { readonly at: number; readonly text: string }[];
}

export function extent(values: readonly number[]): [low: number, high: number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** 1, 2 or 5 times a power of ten, so that at most five steps cover the span. */
function roundStep(span: number): number {
  const power = 10 ** Math.floor(Math.log10(span / 5));
  return power * ([1, 2, 5].find((factor) => 5 * factor * power >= span * (1 - 1e-9)) ?? 10);
}

/** Covers the values, and ends on round ones. */
export function linearScale(
  values: readonly number[],
  { leastStep = 0, write = (x: number) => brief(x, 7) } = {},
): Scale {
  const [low, high] = extent(values);
  // Finer steps than this would all be written alike.
  const span = Math.max(high - low, 1e-4 * Math.abs(high)) || 1;
  const step = Math.max(roundStep(span), leastStep);
  const last = Math.ceil(high / step - 1e-9);
  const first = Math.min(Math.floor(low / step + 1e-9), last - 1);
  const steps = last - first;
  return {
    at: (value) => (value / step - first) / steps,
    ticks: Array.from({ length: steps + 1 }, (_, i) => ({ at: i / steps, text: write((first + i) * step) })),
  };
}

/** Covers the values and a margin, with ticks at the round values in between. */
export function rangeScale(values: readonly number[], margin = 0.05, write?: (value: number) => string): Scale {
  const [least, most] = extent(values);
  const span = Math.max(most - least, 1e-4 * Math.abs(most)) || 1;
  const low = (least + most) / 2 - span * (0.5 + margin);
  const at = (value: number) => (value - low) / (span * (1 + 2 * margin));
  const step = roundStep(0.8 * span);
  const ticks = Array.from({ length: 9 }, (_, i) => (Math.ceil(low / step) + i) * step)
    .filter((value) => at(value) <= 1)
    .map((value) => ({ at: at(value), text: write?.(value) ?? brief(value, 7) }));
  return { at, ticks };
}

/** For shares, written as percentages. It stays within 0 and 1. */
export function shareScale(values: readonly number[]): Scale {
  const within = (value: number) => Math.min(Math.max(value, 0), 1);
  const write = (share: number) => `${Math.round(100 * share)}%`;
  const { at, ticks } = linearScale([...values.map(within), Math.max(0.01, within(values[0]))], {
    leastStep: 0.01,
    write,
  });
  return { ticks, at: (value) => at(within(value)) };
}

/** For positive values. It ends on powers of ten. */
export function logScale(values: readonly number[], write: (value: number) => string = brief): Scale {
  const { at, ticks } = linearScale(values.map(Math.log10), { leastStep: 1, write: (power) => write(10 ** power) });
  return { ticks, at: (value) => at(Math.log10(value)) };
}

/** From 1 to `last`, for iterations or ranks. */
export function countScale(last: number): Scale {
  const at = (value: number) => (last > 1 ? (value - 1) / (last - 1) : 0.5);
  const step = Math.max(roundStep(last), 1);
  const round = Array.from({ length: Math.floor(last / step) }, (_, i) => (i + 1) * step);
  return { at, ticks: [...new Set([1, ...round])].map((value) => ({ at: at(value), text: String(value) })) };
}

/** Logarithmic, with a tick at each of these rising sizes that has room for one. */
export function sizeScale(sizes: readonly number[]): Scale {
  const scale = rangeScale(sizes.map(Math.log));
  const at = (size: number) => scale.at(Math.log(size));
  const ticks: { at: number; text: string }[] = [];
  for (const size of sizes)
    if (at(size) > (ticks.at(-1)?.at ?? -1) + 0.09) ticks.push({ at: at(size), text: `${size}` });
  return { at, ticks };
}

/** For an axis whose units mean nothing. */
export function bareScale(values: readonly number[]): Scale {
  const [low, high] = extent(values);
  return { ticks: [], at: (value) => (high > low ? 0.04 + (0.92 * (value - low)) / (high - low) : 0.5) };
}
