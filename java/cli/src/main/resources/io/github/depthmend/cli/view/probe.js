// The pixel that is pointed at and the line that is drawn, by mouse, finger or keys.
import {plotProfile} from './profile.js';
import {boundAt, measure} from './scales.js';

const element = id => document.getElementById(id);

export class Probe {
  constructor(stage) {
    this.stage = stage;
    this.frame = null;
    this.limit = Infinity;
    this.place = null;
    this.line = null;
    this.drawsLines = false;
    this.lineIsOpen = false;

    const {canvas} = stage;
    canvas.addEventListener('pointerdown', event => this.press(event));
    canvas.addEventListener('pointermove', event => {
      if (event.buttons === 0 || this.lineIsOpen)
        this.pointAt(stage.pick(event.offsetX, event.offsetY));
    });
    for (const type of ['pointerup', 'pointercancel']) {
      canvas.addEventListener(type, () => this.endLine());
    }
    for (const id of ['column', 'row']) {
      element(id).addEventListener(
          'change',
          () => this.pointAt(this.frame.result.placeOf(
              {x: Number(element('column').value), y: Number(element('row').value)})));
    }
  }

  setDrawsLines(drawsLines) {
    this.drawsLines = drawsLines;
    this.lineIsOpen = false;
    this.stage.controls.enableRotate = !drawsLines;
    this.stage.canvas.classList.toggle('drawing', drawsLines);
  }

  press(event) {
    if (event.button !== 0 || !event.isPrimary) return;
    const place = this.stage.pick(event.offsetX, event.offsetY);
    this.lineIsOpen = false;
    this.pointAt(place);
    if (this.drawsLines) {
      this.line = null;
      this.lineIsOpen = true;
      this.pointAt(place);
    }
  }

  /** For Enter, which starts a line at the pointer, and then ends it. */
  toggleLine() {
    if (this.lineIsOpen) {
      this.endLine();
    } else {
      this.line = null;
      this.lineIsOpen = true;
      this.moveBy(0, 0);
    }
  }

  endLine() {
    if (!this.lineIsOpen) return;
    this.lineIsOpen = false;
    if (this.line && this.line[0] === this.line[1]) this.line = null;
    this.update();
    element('profile').scrollIntoView({block: 'nearest'});
  }

  /** By pixels of those that the page holds. */
  moveBy(right, down) {
    const grid = this.frame.result;
    const {x, y} = grid.pixelAt(this.place ?? {u: 0.5, v: 0.5});
    this.pointAt(grid.placeOf({x: x + right * grid.step, y: y + down * grid.step}));
  }

  pointAt(place) {
    if (!place) return;
    this.place = this.frame.result.placeOf(this.frame.result.pixelAt(place));
    if (this.lineIsOpen) this.line = [this.line?.[0] ?? this.place, this.place];
    this.update();
  }

  update() {
    const {frame, place, line} = this;
    if (place) this.report(frame.result.pixelAt(place));
    plotProfile(frame, line, this.limit);
    this.stage.look.set({
      pointer: place ? [place.u, place.v] : [-1, 0],
      line: line ? line.flatMap(end => [end.u, end.v]) : [-1, 0, 0, 0],
    });
    this.stage.redraw();
  }

  report(pixel) {
    const {frame} = this;
    const valueIn = grid => grid?.valueAt(frame.result.placeOf(pixel)) ?? NaN;
    const write = (id, value, digits, prefix, absent) => {
      const known = !Number.isNaN(value);
      element(id).value = known ? value * frame.factor : '';
      element(id).textContent = known ? prefix + measure(frame, value, digits) : absent;
    };
    for (const [id, value] of [['column', pixel.x], ['row', pixel.y]]) {
      Object.assign(element(id), {value, step: frame.result.step});
    }
    write('input-depth', valueIn(frame.input), 5, '', 'hole');
    write('result-depth', valueIn(frame.result), 6, '', 'hole');
    write('bound', boundAt(valueIn(frame.bounds)), 3, '± ', 'none');
  }
}
