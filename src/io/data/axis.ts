// An axis of wavelengths, shifts or times, as opposed to measurements.

/** Fewer values than this may rise evenly by chance. */
const FEWEST_EVEN = 6;
/** So may fewer than this rise at all. */
const FEWEST_UNEVEN = 12;

const stepsOf = (values: readonly number[]) => values.slice(1).map((value, at) => value - values[at]);

/** Whether every value is above the one before, or every value below. Rounding may level a few steps. */
export function isMonotone(values: readonly number[]): boolean {
  const steps = stepsOf(values);
  const direction = Math.sign(values[values.length - 1] - values[0]);
  const level = steps.filter((step) => step === 0).length;
  return steps.length > 0 && level <= steps.length / 10 && steps.every((step) => step * direction >= 0);
}

/** Monotone, and nearly every step is about as large as the one before. */
export function risesEvenly(values: readonly number[]): boolean {
  if (values.length < FEWEST_EVEN || !isMonotone(values)) return false;
  const steps = stepsOf(values).map(Math.abs);
  const jumps = steps.slice(1).filter((step, at) => step > 2.1 * steps[at] || steps[at] > 2.1 * step);
  return jumps.length <= steps.length / 10;
}

/** Also true for a long list of uneven values, such as the masses of peaks. */
export const isAxis = (values: readonly number[]) =>
  risesEvenly(values) || (values.length >= FEWEST_UNEVEN && isMonotone(values));
