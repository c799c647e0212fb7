// A depth map as triangles, and as dots where a sample is joined to no other.
import * as THREE from 'three';

import {DARK_TO_LIGHT, quantiles, WARM_TO_COLD} from './scales.js';

const COLOURINGS = ['guide', 'shading', 'depth', 'uncertainty'];

/** Picking writes u and v as 1 + this many parts, in two bytes each. */
export const PICK_PARTS = 65000;

const VERTEX_SHADER = `
  attribute float value;
  attribute float bound;
  uniform vec2 depthRange;
  uniform vec2 boundRange;
  uniform float limit;
  uniform float dotSize;
  varying vec2 place;
  varying vec3 seen;
  varying float depthShare;
  varying float boundShare;
  varying float hidden;

  void main() {
    place = uv;
    depthShare = (value - depthRange.x) / (depthRange.y - depthRange.x);
    boundShare = (bound - boundRange.x) / (boundRange.y - boundRange.x);
    hidden = bound > limit ? 1.0 : 0.0;
    seen = (modelViewMatrix * vec4(position, 1.0)).xyz;
    gl_Position = projectionMatrix * vec4(seen, 1.0);
    gl_PointSize = dotSize;
  }`;

const FRAGMENT_SHADER = `
  uniform int colouring;
  uniform bool picking;
  uniform sampler2D guide;
  uniform sampler2D depthRamp;
  uniform sampler2D boundRamp;
  uniform vec2 frameSize;
  uniform vec4 line;
  uniform vec2 pointer;
  varying vec2 place;
  varying vec3 seen;
  varying float depthShare;
  varying float boundShare;
  varying float hidden;

  float light() {
    #ifdef DOTS
      return 0.7;
    #else
      vec3 normal = normalize(cross(normalize(dFdx(seen)), normalize(dFdy(seen))));
      return 0.12 + 0.66 * max(0.0, dot(normal, normalize(vec3(-0.55, 0.6, 0.6))))
          + 0.25 * max(0.0, normal.z);
    #endif
  }

  vec3 ramp(sampler2D stops, float share) {
    float count = float(textureSize(stops, 0).x);
    return texture(stops, vec2((0.5 + share * (count - 1.0)) / count, 0.5)).rgb;
  }

  vec3 colour() {
    float lit = light();
    if (colouring == 0) return texture(guide, place).rgb * (0.45 + 0.8 * lit);
    if (colouring == 2) return ramp(depthRamp, depthShare) * (0.45 + 0.7 * lit);
    #ifdef BOUNDED
      if (colouring == 3) return ramp(boundRamp, boundShare) * (0.65 + 0.45 * lit);
    #endif
    return vec3(0.95, 0.94, 0.9) * lit;
  }

  // The line and the pointer are painted onto the surface, so they show on both sides.
  vec3 marked(vec3 paint) {
    vec2 pixel = place * frameSize;
    float width = max(frameSize.x / 1200.0, min(frameSize.x / 250.0, length(fwidth(pixel))));
    vec2 start = line.xy * frameSize;
    vec2 way = line.zw * frameSize - start;
    float along = clamp(dot(pixel - start, way) / max(dot(way, way), 1e-6), 0.0, 1.0);
    float offLine = distance(pixel, start + along * way) / width;
    float offRing = abs(distance(pixel, pointer * frameSize) / width - 4.0);
    float off = min(line.x < 0.0 ? 9.0 : offLine, pointer.x < 0.0 ? 9.0 : offRing);
    return off < 0.7 ? vec3(1.0) : off < 1.3 ? vec3(0.0) : paint;
  }

  void main() {
    vec3 paint = marked(colour());
    if (hidden > 0.0) discard;
    vec2 parts = 1.0 + floor(clamp(place, 0.0, 1.0) * ${PICK_PARTS}.0 + 0.5);
    gl_FragColor = picking
        ? vec4(floor(parts / 256.0), mod(parts, 256.0)) / 255.0 : vec4(paint, 1.0);
  }`;

function rampTexture(colours) {
  const channels = colour => [1, 3, 5].map(at => parseInt(colour.slice(at, at + 2), 16));
  const stops = Uint8Array.from(colours.flatMap(colour => [...channels(colour), 255]));
  const texture = new THREE.DataTexture(stops, colours.length, 1);
  texture.magFilter = texture.minFilter = THREE.LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

/** The uniforms that both surfaces share. */
export class Look {
  constructor() {
    const values = {
      colouring: 0,
      picking: false,
      guide: null,
      depthRamp: rampTexture(WARM_TO_COLD),
      boundRamp: rampTexture(DARK_TO_LIGHT),
      depthRange: [0, 1],
      boundRange: [0, 1],
      limit: 1e9,
      dotSize: 1.5 * devicePixelRatio,
      frameSize: [1, 1],
      line: [-1, 0, 0, 0],
      pointer: [-1, 0],
    };
    this.uniforms =
        Object.fromEntries(Object.entries(values).map(([name, value]) => [name, {value}]));
  }

  set(values) {
    for (const [name, value] of Object.entries(values)) this.uniforms[name].value = value;
  }

  colourBy(name) {
    this.set({colouring: COLOURINGS.indexOf(name)});
  }

  showFrame(frame) {
    this.uniforms.guide.value?.dispose();
    const guide = frame.guide && new THREE.CanvasTexture(frame.guide);
    if (guide) guide.flipY = false;
    this.set({guide, frameSize: [frame.result.width, frame.result.height]});
  }
}

/** Turns a map's values into distances along the camera's axis, with the median at 1. */
export function distanceScale(frame) {
  const [low, median, high] = quantiles(frame.result.values, 0.01, 0.5, 0.99);
  // Heights above some plane have no place before a camera until they are moved there.
  const offset = low > 0 ? 0 : (high - low || 1) - low;
  const middle = median + offset;
  return frame.disparity ? value => middle / (value + offset) : value => (value + offset) / middle;
}

/** The ratio of two neighbours' distances above which they lie on different surfaces. */
function tearingRatio(grid, distances, rays) {
  const steps = distances.subarray(1).map((next, i) => Math.abs(next / distances[i] - 1));
  const [noise] = quantiles(steps, 0.5);
  const slant = 10 * rays.span().x / grid.columns;
  return 1 + Math.max(0.04, slant, 8 * noise || 0);
}

function joinNeighbours(grid, distances, ratio) {
  const corners = new Uint32Array(6 * distances.length);
  const joined = new Uint8Array(distances.length);
  let count = 0;
  const join = (a, b, c) => {
    const near = Math.min(distances[a], distances[b], distances[c]);
    if (Math.max(distances[a], distances[b], distances[c]) <= ratio * near) {
      corners[count++] = a;
      corners[count++] = b;
      corners[count++] = c;
      joined[a] = joined[b] = joined[c] = 1;
    }
  };
  const gap = (a, b) => Math.abs(distances[a] - distances[b]);
  for (let row = 0; row + 1 < grid.rows; row++) {
    for (let left = row * grid.columns; left + 1 < (row + 1) * grid.columns; left++) {
      const below = left + grid.columns;
      if (gap(left, below + 1) < gap(left + 1, below) || Number.isNaN(gap(left + 1, below))) {
        join(left, below, below + 1);
        join(left, below + 1, left + 1);
      } else {
        join(left, below, left + 1);
        join(left + 1, below, below + 1);
      }
    }
  }
  const dots = [];
  distances.forEach((distance, i) => distance > 0 && !joined[i] && dots.push(i));
  return [corners.subarray(0, count), Uint32Array.from(dots)];
}

export class Surface {
  /** `bounded` is for a result, which can be coloured and hidden by its uncertainty. */
  constructor(look, bounded) {
    const material = dots => new THREE.ShaderMaterial({
      uniforms: look.uniforms,
      defines: {BOUNDED: bounded, DOTS: dots},
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      side: THREE.DoubleSide,
      blending: THREE.NoBlending,
    });
    this.scene = new THREE.Scene();
    this.scene.add(
        new THREE.Mesh(undefined, material(false)), new THREE.Points(undefined, material(true)));
    this.scene.children.forEach(part => part.frustumCulled = false);
  }

  /** About a thousand of its points, spread evenly. */
  somePoints() {
    const {position} = this.scene.children[0].geometry.attributes;
    const stride = 1 + 2 * Math.floor(position.count / 2000);
    const points = [];
    for (let i = 0; i < position.count; i += stride) {
      if (position.getZ(i) < 0) points.push(new THREE.Vector3().fromBufferAttribute(position, i));
    }
    return points;
  }

  show(grid, bounds, rays, distanceOf) {
    this.scene.visible = Boolean(grid);
    if (!grid) return;
    const count = grid.values.length;
    const distances = new Float32Array(count).fill(NaN);
    const positions = new Float32Array(3 * count);
    const places = new Float32Array(2 * count);
    for (let i = 0; i < count; i++) {
      const place = grid.placeOf(
          {x: i % grid.columns * grid.step, y: Math.floor(i / grid.columns) * grid.step});
      const ray = rays.at(place);
      const distance = distanceOf(grid.values[i]);
      places[2 * i] = place.u;
      places[2 * i + 1] = place.v;
      if (distance > 0 && distance < Infinity && !Number.isNaN(ray.x)) {
        distances[i] = distance;
        positions[3 * i] = ray.x * distance;
        positions[3 * i + 1] = -ray.y * distance;
        positions[3 * i + 2] = -distance;
      }
    }
    const attributes = {
      position: new THREE.BufferAttribute(positions, 3),
      uv: new THREE.BufferAttribute(places, 2),
      value: new THREE.BufferAttribute(grid.values, 1),
      bound: new THREE.BufferAttribute(bounds?.values ?? new Float32Array(count), 1),
    };
    const indices = joinNeighbours(grid, distances, tearingRatio(grid, distances, rays));
    this.scene.children.forEach((part, i) => {
      part.geometry.dispose();
      part.geometry = new THREE.BufferGeometry().setIndex(new THREE.BufferAttribute(indices[i], 1));
      Object.assign(part.geometry.attributes, attributes);
    });
  }
}
