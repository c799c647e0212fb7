// Ties the page's controls to the stage.
import {unpackFrame} from './frames.js';
import {Probe} from './probe.js';
import {boundAt, DARK_TO_LIGHT, measure, quantiles, rounded, WARM_TO_COLD} from './scales.js';
import {Stage} from './stage.js';
import {distanceScale} from './surface.js';

const FRAME_MILLISECONDS = 100;
const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1]
};
const ZOOMS = {
  '+': 0.85,
  '=': 0.85,
  '-': 1 / 0.85
};

const element = id => document.getElementById(id);
const choice = name => element('panel').elements[name];

/** Never of zero length, which the shader would divide by. */
function rangeOf(grid, from, to) {
  const [low, high] = grid ? quantiles(grid.values, from, to) : [NaN, NaN];
  return high > low ? [low, high] : [low || 0, (low || 0) + 1];
}

/** What stays the same while frames of one scene play, so that only the depth changes. */
function scalesOf(frame) {
  const depthRange = rangeOf(frame.result, 0.01, 0.99);
  return {
    distanceOf: distanceScale(frame),
    depthRange: frame.disparity ? depthRange.reverse() : depthRange,
    boundRange: rangeOf(frame.bounds, 0.02, 0.98),
    limitRange: rangeOf(frame.bounds, 0.01, 0.9999),
  };
}

class Viewer {
  constructor(content, frames, context) {
    this.framesInRun = content.framesInRun;
    this.frames = frames;
    this.frame = frames[0];
    // A sequence may start with a frame that is all holes.
    this.scales =
        scalesOf(frames.find(frame => frame.result.values.some(Number.isFinite)) ?? frames[0]);
    this.stage = new Stage(context);
    this.probe = new Probe(this.stage);
    this.timer = null;

    const {depthRange, boundRange, limitRange: [min, max]} = this.scales;
    this.stage.look.set({depthRange, boundRange});
    Object.assign(element('limit'), {min, max: max + 1, value: max + 1});
    element('frame').max = frames.length - 1;
    element('player').hidden = frames.length < 2;
    element('hiding').hidden = !this.frame.bounds;
    this.offerColourings();
    this.listen();
    this.showFrame();
    this.stage.reset();
  }

  offerColourings() {
    const [guide, shading, , uncertainty] = choice('colouring');
    guide.disabled = !this.frames.every(frame => frame.guide);
    shading.checked = guide.disabled;
    uncertainty.disabled = !this.frame.bounds;
  }

  listen() {
    element('viewer').addEventListener('input', ({target}) => {
      if (target.id === 'frame')
        this.showFrame();
      else if (target.type !== 'number')
        this.applyControls();
    });
    element('panel').addEventListener('submit', event => event.preventDefault());
    element('reset').addEventListener('click', () => this.stage.reset());
    element('head-on').addEventListener('click', () => this.stage.headOn());
    element('play').addEventListener('click', () => this.togglePlay());
    this.stage.canvas.addEventListener('keydown', event => {
      const isBrowsers = event.ctrlKey || event.metaKey || event.altKey;
      if (!isBrowsers && this.handleKey(event)) event.preventDefault();
    });
  }

  /** Returns whether the key means anything. */
  handleKey({key, shiftKey}) {
    const {stage, probe} = this;
    const arrow = size => ARROWS[key].map(way => way * size);
    if (key in ARROWS && probe.drawsLines)
      probe.moveBy(...arrow(shiftKey ? 10 : 1));
    else if (key in ARROWS && shiftKey)
      stage.pan(...arrow(-0.05));
    else if (key in ARROWS)
      stage.orbit(...arrow(-0.08));
    else if (key in ZOOMS)
      stage.orbit(0, 0, ZOOMS[key]);
    else if (key === 'Home')
      stage.reset();
    else if (key === 'Enter' && probe.drawsLines)
      probe.toggleLine();
    else if (key === ' ' && this.frames.length > 1)
      this.togglePlay();
    else
      return false;
    return true;
  }

  togglePlay() {
    const advance = () => {
      element('frame').value = (element('frame').valueAsNumber + 1) % this.frames.length;
      this.showFrame();
      // Timed from the end of this frame, so that a slow device still answers its controls.
      this.timer = setTimeout(advance, FRAME_MILLISECONDS);
    };
    const starts = this.timer === null;
    element('play').textContent = starts ? 'Pause' : 'Play';
    clearTimeout(this.timer);
    this.timer = null;
    if (starts) advance();
  }

  showFrame() {
    const index = element('frame').valueAsNumber;
    const frame = this.frame = this.frames[index];
    const {width, height, step} = frame.result;
    const notes = [
      `${width} × ${height}` + (step > 1 ? `, drawn at every ${step} pixels.` : '.'),
      frame.guessedCamera && 'The lens is guessed, so shapes may be stretched.',
      this.framesInRun > this.frames.length &&
          `These are ${this.frames.length} of ${this.framesInRun} frames, from the start.`,
    ];
    document.title = `${frame.name} – depthmend`;
    element('name').textContent = frame.name;
    element('notes').textContent = notes.filter(Boolean).join(' ');
    element('frame-number').textContent = `${index + 1} / ${this.frames.length}`;
    this.stage.show(frame, this.scales.distanceOf);
    this.applyControls();
  }

  applyControls() {
    const {stage, probe} = this;
    const divided = choice('layout').value === 'divided';
    element('divider').hidden = !divided;
    stage.divider = divided ? element('divider').valueAsNumber / 100 : null;
    stage.look.colourBy(choice('colouring').value);
    this.showLegend(choice('colouring').value);

    const slider = element('limit');
    const limit = slider.value === slider.max ? Infinity : slider.valueAsNumber;
    stage.look.set({limit: Math.min(limit, 1e9)});
    this.describeLimit(limit);
    Object.assign(probe, {frame: this.frame, limit});
    probe.setDrawsLines(choice('tool').value === 'line');
    probe.update();
  }

  showLegend(colouring) {
    const legend = {
      depth: [WARM_TO_COLD, this.scales.depthRange],
      uncertainty: [DARK_TO_LIGHT, this.scales.boundRange.map(boundAt)],
    }[colouring];
    element('legend').hidden = !legend;
    if (!legend) return;
    const [colours, [low, high]] = legend;
    element('legend-ramp').style.background = `linear-gradient(to right, ${colours})`;
    element('legend-low').textContent = measure(this.frame, low, 3);
    element('legend-high').textContent = measure(this.frame, high, 3);
  }

  describeLimit(limit) {
    const {result, bounds} = this.frame;
    let [flag, effect] = ['', 'Nothing is hidden.'];
    if (limit < Infinity && bounds) {
      let [present, hidden] = [0, 0];
      result.values.forEach((value, i) => {
        if (Number.isNaN(value)) return;
        present++;
        if (bounds.values[i] > limit) hidden++;
      });
      flag = `--max-uncertainty ${boundAt(limit)}`;
      effect = `hides ${rounded(100 * hidden / (present || 1), 3)}%`;
    }
    element('flag').textContent = flag;
    element('hidden-share').textContent = effect;
    element('limit').ariaValueText = `${flag} ${effect}`;
  }
}

export async function start(content, context, unpacking) {
  const frames = await Promise.all(content.frames.map(frame => unpackFrame(frame, unpacking)));
  element('viewer').hidden = false;
  new Viewer(content, frames, context);
  document.body.ariaBusy = 'false';
}
