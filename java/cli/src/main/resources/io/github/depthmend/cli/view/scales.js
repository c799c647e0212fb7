// Numbers as text and as colours.

export const WARM_TO_COLD =
    ['#a3123a', '#e8482f', '#fb9a3c', '#f8e06a', '#9fdb6b', '#38bfa7', '#2f8fd0', '#4558bd'];
export const DARK_TO_LIGHT = ['#4a2490', '#9c2e7f', '#e8595e', '#fba76f', '#fdf4c4'];

/** The value of a step of BoundLadder.java, in the input's units. */
export function boundAt(step) {
  return Number(`${100 + step % 900}e${Math.floor(step / 900) - 14}`);
}

export function rounded(value, digits) {
  return String(Number(value.toPrecision(digits)));
}

/** A value of the input's units, as text in the output's. */
export function measure(frame, value, digits) {
  return `${rounded(value * frame.factor, digits)} ${frame.unit}`.trim();
}

/** The values below which these shares of the finite ones lie; NaN if there are none. */
export function quantiles(values, ...shares) {
  const finite = values.filter(Number.isFinite);
  const stride = 1 + 2 * Math.floor(finite.length / 100000);
  const sorted = finite.filter((value, i) => i % stride === 0).sort();
  return shares.map(share => sorted[Math.round(share * (sorted.length - 1))] ?? NaN);
}
