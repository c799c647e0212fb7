// Unpacks what ViewPage.java wrote. A place in a frame is {u, v}, from 0 to 1 across and down.

/** Every `step`-th pixel of a map, with NaN for holes. */
class Grid {
  constructor({width, height, step}, values) {
    Object.assign(this, {width, height, step, values});
    this.columns = Math.ceil(width / step);
    this.rows = Math.ceil(height / step);
  }

  /** The nearest pixel that it holds. */
  pixelAt({u, v}) {
    const nearest = (pixel, count) =>
        this.step * Math.max(0, Math.min(count - 1, Math.round(pixel / this.step)));
    return {
      x: nearest(u * this.width - 0.5, this.columns),
      y: nearest(v * this.height - 0.5, this.rows)
    };
  }

  placeOf({x, y}) {
    return {u: (x + 0.5) / this.width, v: (y + 0.5) / this.height};
  }

  valueAt(place) {
    const {x, y} = this.pixelAt(place);
    return this.values[(y * this.columns + x) / this.step];
  }
}

/** The lattice of Rays.java. */
class Rays {
  constructor(side, across, down) {
    Object.assign(this, {side, across, down});
  }

  /** The x and y of the point at a depth of 1; NaN where the lens sees nothing. */
  at({u, v}) {
    const cells = this.side - 1;
    const column = Math.min(cells - 1, Math.floor(u * cells));
    const row = Math.min(cells - 1, Math.floor(v * cells));
    const right = u * cells - column;
    const below = v * cells - row;
    const corner = row * this.side + column;
    const along = (plane, i) => plane[i] + right * (plane[i + 1] - plane[i]);
    const blend = plane =>
        (1 - below) * along(plane, corner) + below * along(plane, corner + this.side);
    return {x: blend(this.across), y: blend(this.down)};
  }

  /** How much x and y would change across the whole frame, at the rate of its centre. */
  span() {
    const [from, to] = [this.at({u: 0.45, v: 0.45}), this.at({u: 0.55, v: 0.55})];
    return {x: 10 * (to.x - from.x) || 1, y: 10 * (to.y - from.y) || 1};
  }
}

/** Undoes Packing.floats. */
async function unpackFloats(packed, inflate) {
  const planes = new Uint8Array(await inflate(packed).arrayBuffer());
  const count = planes.length / 5;
  const values = new Float32Array(count);
  const bits = new Int32Array(values.buffer);
  let last = 0;
  for (let i = 0; i < count; i++) {
    const difference = planes[i] | planes[count + i] << 8 | planes[2 * count + i] << 16 |
        planes[3 * count + i] << 24;
    last = (last + difference - 0x80808080) | 0;
    bits[i] = last;
    if (planes[4 * count + i]) values[i] = NaN;
  }
  return values;
}

export async function unpackFrame(packed, {bytesOf, inflate}) {
  const floats = text => unpackFloats(text, inflate);
  const grid = async map => map && new Grid(map, await floats(map.values));
  const {side, across, down} = packed.rays;
  return {
    ...packed,
    rays: new Rays(side, await floats(across), await floats(down)),
    input: await grid(packed.input),
    result: await grid(packed.result),
    bounds: await grid(packed.bounds),
    guide: packed.guide && await createImageBitmap(new Blob([bytesOf(packed.guide)])),
  };
}
