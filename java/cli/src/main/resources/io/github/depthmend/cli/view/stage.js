// The canvas: two surfaces, one camera, and where on the screen each is drawn.
import * as THREE from 'three';

import {OrbitControls} from './OrbitControls.js';
import {quantiles} from './scales.js';
import {Look, PICK_PARTS, Surface} from './surface.js';

const FEWEST_TO_FRAME = 20;
const FILLED_SHARE = 0.82;

/** Above each other, the two must come out this much larger than beside each other. */
const STACKING_GAIN = 1.3;

const element = id => document.getElementById(id);
const inPixels = sizes =>
    Object.fromEntries(Object.entries(sizes).map(([name, size]) => [name, `${size}px`]));

export class Stage {
  constructor(context) {
    this.canvas = context.canvas;
    this.renderer = new THREE.WebGLRenderer({canvas: this.canvas, context, alpha: true});
    this.renderer.sortObjects = false;
    this.pickTarget = new THREE.WebGLRenderTarget(1, 1);
    this.camera = new THREE.PerspectiveCamera(50, 1, 0.01, 1000);
    this.controls = new OrbitControls(this.camera, this.canvas);
    this.look = new Look();
    this.surfaces = [new Surface(this.look, false), new Surface(this.look, true)];
    /** From 0 to 1, or null for side by side. */
    this.divider = null;
    this.rays = null;
    this.drawPending = false;
    this.controls.addEventListener('change', () => this.redraw());
    this.canvas.addEventListener('webglcontextrestored', () => this.redraw());
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
  }

  show(frame, distanceOf) {
    this.rays = frame.rays;
    this.look.showFrame(frame);
    this.surfaces[0].show(frame.input, null, frame.rays, distanceOf);
    this.surfaces[1].show(frame.result, frame.bounds, frame.rays, distanceOf);
    this.redraw();
  }

  /** Looks from where the frame was taken. */
  headOn() {
    const centre = this.rays.at({u: 0.5, v: 0.5});
    this.camera.position.set(0, 0, 0);
    this.controls.target.set(centre.x || 0, -centre.y || 0, -1);
    this.controls.update();
  }

  /** Looks from a little aside, where depth shows, with most of the result in view. */
  reset() {
    this.headOn();
    this.orbit(-0.3, -0.2);
    const points = this.surfaces[1].somePoints();
    if (points.length < FEWEST_TO_FRAME) return;
    // Moving the camera changes the perspective, so it comes closer to a fit in each round.
    this.fitCameraTo(this.panes()[1].view);
    const tangent = Math.tan(THREE.MathUtils.degToRad(this.camera.fov / 2));
    for (let round = 0; round < 10; round++) {
      this.camera.updateMatrixWorld();
      const seen = points.map(point => point.clone().project(this.camera));
      const [[left, right], [bottom, top]] = ['x', 'y'].map(
          axis => quantiles(Float32Array.from(seen, point => point[axis]), 0.02, 0.98));
      this.pan((left + right) / 4 * tangent * this.camera.aspect, -(bottom + top) / 4 * tangent);
      const size = Math.max(right - left, top - bottom) / (2 * FILLED_SHARE);
      this.orbit(0, 0, THREE.MathUtils.clamp(Math.sqrt(size), 0.93, 1.2));
    }
  }

  orbit(right, down, zoom = 1) {
    const {position} = this.camera;
    const arm = new THREE.Spherical().setFromVector3(position.sub(this.controls.target));
    arm.set(arm.radius * zoom, arm.phi + down, arm.theta + right).makeSafe();
    position.setFromSpherical(arm).add(this.controls.target);
    this.controls.update();
  }

  /** By shares of the distance to the point that it turns about. */
  pan(right, down) {
    const way = new THREE.Vector3(right, -down, 0)
                    .applyQuaternion(this.camera.quaternion)
                    .multiplyScalar(this.controls.getDistance());
    this.camera.position.add(way);
    this.controls.target.add(way);
    this.controls.update();
  }

  /** For each surface, the `view` that the camera fills, and the part of it that is `shown`. */
  panes() {
    const {clientWidth: width, clientHeight: height} = this.canvas;
    const whole = {left: 0, top: 0, width, height};
    if (this.divider !== null) {
      const at = Math.round(this.divider * width);
      return [{...whole, width: at}, {...whole, left: at, width: width - at}].map(
          shown => ({view: whole, shown}));
    }
    const span = this.rays.span();
    const half = STACKING_GAIN * width / span.x >= height / span.y ?
        {...whole, width: Math.floor(width / 2)} :
        {...whole, height: Math.floor(height / 2)};
    const other = {...half, left: width - half.width, top: height - half.height};
    return [half, other].map(view => ({view, shown: view}));
  }

  /** Makes the whole frame fit, when it is seen head on. */
  fitCameraTo(view) {
    const span = this.rays.span();
    this.camera.aspect = view.width / view.height;
    const tangent = 0.52 * Math.max(span.y, span.x / this.camera.aspect);
    this.camera.fov = THREE.MathUtils.radToDeg(2 * Math.atan(tangent));
    this.camera.updateProjectionMatrix();
  }

  redraw() {
    if (this.drawPending || !this.rays) return;
    this.drawPending = true;
    requestAnimationFrame(() => {
      this.drawPending = false;
      this.draw();
    });
  }

  draw() {
    const {renderer, canvas} = this;
    const size = new THREE.Vector2(canvas.clientWidth, canvas.clientHeight);
    if (size.x < 2 || size.y < 2) return;
    if (!renderer.getSize(new THREE.Vector2()).equals(size) ||
        renderer.getPixelRatio() !== devicePixelRatio) {
      renderer.setDrawingBufferSize(size.x, size.y, devicePixelRatio);
    }
    const fromBelow = box => [box.left, size.y - box.top - box.height, box.width, box.height];
    const panes = this.panes();
    renderer.setScissorTest(true);
    panes.forEach(({view, shown}, side) => {
      this.fitCameraTo(view);
      renderer.setViewport(...fromBelow(view));
      renderer.setScissor(...fromBelow(shown));
      renderer.render(this.surfaces[side].scene, this.camera);
    });
    const {left, top} = panes[1].shown;
    Object.assign(element('result-label').style, inPixels({left, top}));
    const rule = top > 0 ? {left, top: top - 1, width: size.x, height: 2} :
                           {left: left - 1, top, width: 2, height: size.y};
    Object.assign(element('rule').style, inPixels(rule));
  }

  /**
   * The place in the frame under a point of the canvas, or null. A hole is found on the other
   * side.
   */
  pick(x, y) {
    const panes = this.panes();
    const side = x >= panes[1].shown.left && y >= panes[1].shown.top ? 1 : 0;
    const {view} = panes[side];
    this.fitCameraTo(view);
    this.camera.setViewOffset(
        view.width, view.height, x - view.left - 0.5, y - view.top - 0.5, 1, 1);
    this.look.set({picking: true});
    this.renderer.setRenderTarget(this.pickTarget);
    const place = this.placeOn(this.surfaces[side]) ?? this.placeOn(this.surfaces[1 - side]);
    this.renderer.setRenderTarget(null);
    this.look.set({picking: false});
    this.camera.clearViewOffset();
    return place;
  }

  placeOn(surface) {
    const bytes = new Uint8Array(4);
    this.renderer.render(surface.scene, this.camera);
    this.renderer.readRenderTargetPixels(this.pickTarget, 0, 0, 1, 1, bytes);
    const [u, v] = [0, 1].map(i => (256 * bytes[i] + bytes[i + 2] - 1) / PICK_PARTS);
    return u < 0 ? null : {u, v};
  }
}
