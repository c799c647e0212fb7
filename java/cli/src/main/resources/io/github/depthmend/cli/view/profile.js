// The plot of both depths along a line.
import {boundAt, measure} from './scales.js';

/** The viewBox of the plot, and the room that its labels take. */
const [WIDTH, HEIGHT, MARGIN] = [300, 160, 18];

const element = id => document.getElementById(id);

/** The stretches between holes, as lists of indices. */
function stretches(values) {
  const found = [];
  values.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    if (i === 0 || Number.isNaN(values[i - 1])) found.push([]);
    found.at(-1).push(i);
  });
  return found;
}

/** `line` is two places in the frame, or null. Results with a bound above `limit` are left out. */
export function plotProfile(frame, line, limit) {
  element('profile').hidden = !line;
  if (!line) return;
  const [from, to] = line.map(place => frame.result.pixelAt(place));
  const steps =
      Math.max(1, Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y)) / frame.result.step);
  const places = Array.from(
      {length: steps + 1},
      (unused, i) => frame.result.placeOf(
          {x: from.x + (to.x - from.x) * i / steps, y: from.y + (to.y - from.y) * i / steps}));
  const along = grid => places.map(place => grid?.valueAt(place) ?? NaN);
  const bounds = along(frame.bounds);
  const input = along(frame.input);
  const result = along(frame.result).map((value, i) => bounds[i] > limit ? NaN : value);

  const known = [...input, ...result].filter(Number.isFinite);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const point = (i, value) => {
    const share = high > low ? (high - value) / (high - low) : 0.5;
    return [WIDTH * i / steps, MARGIN + (HEIGHT - 2 * MARGIN) * share].map(at => at.toFixed(1));
  };
  // The stroke of no length makes a dot of a lone sample.
  const curve = values =>
      stretches(values).map(run => `M${run.map(i => point(i, values[i])).join(' ')}h0`);
  const edge = (run, sign) => run.map(i => point(i, result[i] + sign * boundAt(bounds[i])));
  const band = stretches(result.map((value, i) => value + bounds[i]))
                   .map(run => `M${[...edge(run, 1), ...edge(run, -1).reverse()].join(' ')}Z`);

  element('profile-input').setAttribute('d', curve(input).join(''));
  element('profile-result').setAttribute('d', curve(result).join(''));
  element('profile-band').setAttribute('d', band.join(''));
  element('profile-high').textContent = known.length ? measure(frame, high, 5) : '';
  element('profile-low').textContent = known.length ? measure(frame, low, 5) : '';
  element('profile-caption').textContent = `From (${from.x}, ${from.y}) to (${to.x}, ${to.y}).` +
      (frame.bounds ? ' The band is the bound.' : '');
}
