import { find } from './dom.js';
import { shapeAt } from './hit-test.js';
import { grip, isLinkRole, USUAL_PACE } from './links.js';

/** @type {Record<string, string>} */
const HINTS = {
  move: 'Drag a point or a bridge, and the answer follows. Click anything to edit it.',
  point: 'Click where the new point goes.',
  candidate: 'Click where a site could be. New sites are then chosen among the candidates.',
  barrier: 'Click the corners of the barrier. Double-click or Enter finishes it.',
  wall: 'Click along the wall. Double-click or Enter finishes it.',
  forbidden: 'Click the corners of a region where no site may be. Double-click or Enter finishes it.',
  crossings: 'Click one end of a bridge or ferry, and double-click the other. Or double-click a wall for a gate.',
  roads: 'Click each place where the road can be joined. Double-click or Enter finishes it.',
  probe: 'Click or drag anywhere to see what a site there would cost.',
};
/** @type {Record<string, Point | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** What the pointer and the keyboard do on the map. */
export class Tools {
  /** Told when a drag starts and ends. @type {(dragging: boolean) => void} */ onDrag = () => {};
  #tool = 'move';
  /** Whether the pointer has dragged since it went down. The click that ends a drag is none. */ #dragged = false;
  /** The corners of the shape being drawn. @type {L.LatLng[]} */ #corners = [];
  #sketch = L.polyline([], {
    color: '#1c2733',
    weight: 2,
    dashArray: '6 5',
    interactive: false,
    renderer: L.svg({ pane: 'shadowPane' }),
  });
  #buttons = [...find('tools', HTMLElement).querySelectorAll('button')];
  #siteMap;
  #history;
  #editor;
  #probe;

  /**
   * @param {import('./map.js').SiteMap} siteMap
   * @param {import('./history.js').ProblemHistory} history
   * @param {import('./editor.js').Editor} editor
   * @param {import('./probe.js').Probe} probe
   */
  constructor(siteMap, history, editor, probe) {
    this.#siteMap = siteMap;
    this.#history = history;
    this.#editor = editor;
    this.#probe = probe;
    const { map, surface } = siteMap;
    this.#sketch.addTo(map);
    map.doubleClickZoom.disable();
    map.on('click', event => this.#dragged || this.#onClick(event.containerPoint));
    map.on('mousemove', event => this.#sketch.setLatLngs([...this.#corners, event.latlng]));
    surface.addEventListener('pointerdown', event => this.#startDrag(event), true);
    surface.addEventListener('keydown', event => {
      if (event.target !== surface || !this.#onKey(event)) return;
      event.preventDefault();
      event.stopPropagation();
    });
    for (const button of this.#buttons) button.onclick = () => this.select(button.value);
    surface.ariaLabel +=
      ' Space uses the tool at the centre; ' +
      'arrow keys then move the chosen point or link, or the probe, and Escape lets go.';
    this.select('move');
  }

  /** @param {string} tool */
  select(tool) {
    this.#tool = this.#siteMap.surface.dataset.tool = tool;
    this.#corners = [];
    this.#sketch.setLatLngs([]);
    this.#editor.choose(undefined);
    this.#probe.remove();
    if (tool === 'probe') this.#probe.moveTo(this.#siteMap.map.getCenter());
    for (const button of this.#buttons) button.ariaPressed = String(button.value === tool);
    find('hint', HTMLElement).textContent = HINTS[tool];
  }

  /** @param {L.Point} pixel */
  #onClick(pixel) {
    const { map } = this.#siteMap;
    const place = map.containerPointToLatLng(pixel);
    if (this.#tool === 'move') {
      this.#editor.choose(this.#siteMap.pointAt(pixel, 12) ?? shapeAt(this.#siteMap, pixel));
    } else if (this.#tool === 'probe') {
      this.#probe.moveTo(place);
    } else if (this.#tool === 'point') {
      this.#history.addPoint(this.#siteMap.toUser(place));
      this.#editor.choose({ role: 'demand', index: this.#history.problem.demand.length - 1 });
    } else if (this.#tool === 'candidate') {
      const index = this.#history.problem.candidates?.length ?? 0;
      this.#history.addCandidate(this.#siteMap.toUser(place));
      this.#editor.choose({ role: 'candidates', index });
    } else if (this.#isOnEndOfSketch(pixel)) {
      this.#finishShape();
    } else {
      this.#corners.push(place);
      this.#sketch.setLatLngs([...this.#corners, place]);
    }
  }

  /** @param {L.Point} pixel */
  #isOnEndOfSketch(pixel) {
    const ends = [this.#corners[0], this.#corners.at(-1)];
    return ends.some(end => end && this.#siteMap.map.latLngToContainerPoint(end).distanceTo(pixel) < 8);
  }

  #finishShape() {
    const path = this.#corners.map(corner => this.#siteMap.toUser(corner));
    if (isLinkRole(this.#tool)) return this.#finishLink(this.#tool, path);
    const wall = this.#tool === 'wall';
    if (path.length < (wall ? 2 : 3)) return;
    const shape = wall
      ? { type: 'LineString', coordinates: path }
      : { type: 'Polygon', coordinates: [[...path, path[0]]] };
    this.#history.addShape(this.#tool === 'forbidden' ? 'forbidden' : 'barriers', shape);
    this.select('move');
  }

  /**
   * A crossing of one place is a gate.
   * @param {LinkRole} role
   * @param {Point[]} path
   */
  #finishLink(role, path) {
    if (path.length < (role === 'roads' ? 2 : 1)) return;
    const shape = path.length > 1 ? { type: 'LineString', coordinates: path } : { type: 'Point', coordinates: path[0] };
    const index = this.#history.problem[role]?.length ?? 0;
    this.#history.addShape(role, { pace: USUAL_PACE[role], shape });
    this.select('move');
    this.#editor.choose({ role, index });
  }

  /**
   * What a drag from a pixel would move: the probe, a point or a link.
   * A road must be chosen first, or a map full of them could not be panned.
   * @param {L.Point} start
   * @param {number} tolerance How many pixels it may miss a point by.
   * @returns {{ choice?: Choice, moveTo: (pixel: L.Point, gesture: unknown) => void } | undefined}
   */
  #heldAt(start, tolerance) {
    if (this.#tool === 'probe') return { moveTo: (pixel, gesture) => this.#moveChosen(pixel, gesture) };
    if (this.#tool !== 'move') return undefined;
    const dot = this.#siteMap.pointAt(start, tolerance);
    if (dot) {
      const offset = this.#siteMap.pixel(dot).subtract(start);
      return { choice: dot, moveTo: (pixel, gesture) => this.#moveChosen(pixel.add(offset), gesture) };
    }
    const chosen = this.#editor.choice;
    const choice = shapeAt(
      this.#siteMap,
      start,
      (role, index) => role === 'crossings' || (role === 'roads' && chosen?.role === role && chosen.index === index),
    );
    const link = this.#history.linkOf(choice);
    if (!choice || !link) return undefined;
    const moved = grip(this.#siteMap, link.shape, start);
    return {
      choice,
      moveTo: (pixel, gesture) => this.#history.setLink(choice, { shape: moved(pixel.subtract(start)) }, gesture),
    };
  }

  /**
   * Starts a drag, if the pointer holds something.
   * @param {PointerEvent} down
   */
  #startDrag(down) {
    if (down.isPrimary) this.#dragged = false;
    const { map, surface } = this.#siteMap;
    const start = map.mouseEventToContainerPoint(down);
    const held = this.#heldAt(start, down.pointerType === 'touch' ? 12 : 5);
    const onControl = down.target instanceof Element && down.target.closest('.leaflet-control');
    if (down.button !== 0 || !down.isPrimary || onControl || !held) return;

    const drag = new AbortController();
    const { signal } = drag;
    map.dragging.disable();
    surface.setPointerCapture(down.pointerId);
    surface.addEventListener(
      'pointermove',
      event => {
        const pixel = map.mouseEventToContainerPoint(event);
        if (!event.isPrimary || (!this.#dragged && pixel.distanceTo(start) < 3)) return;
        if (held.choice && !this.#dragged) {
          this.#editor.choose(held.choice);
          this.onDrag(true);
        }
        this.#dragged = true;
        held.moveTo(pixel, drag);
      },
      { signal },
    );
    surface.addEventListener(
      'lostpointercapture',
      () => {
        drag.abort();
        map.dragging.enable();
        this.onDrag(false);
      },
      { signal },
    );
  }

  /**
   * Moves the probe or the chosen point.
   * @param {L.Point} pixel
   * @param {unknown} gesture
   */
  #moveChosen(pixel, gesture) {
    const place = this.#siteMap.map.containerPointToLatLng(pixel);
    const { choice } = this.#editor;
    if (this.#tool === 'probe') return this.#probe.moveTo(place);
    if (choice) this.#history.setChosen(choice, { at: this.#siteMap.toUser(place) }, gesture);
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} Whether the key was ours.
   */
  #onKey({ key, shiftKey }) {
    const { map } = this.#siteMap;
    const arrow = ARROWS[key];
    const { choice } = this.#editor;
    const point = this.#history.pointOf(choice);
    const link = this.#history.linkOf(choice);
    const held = this.#probe.place ?? (point && this.#siteMap.fromUser(point.at));
    const step = L.point(arrow ?? [0, 0]).multiplyBy(shiftKey ? 40 : 8);
    const shifted = (/** @type {Link} */ { shape }) => grip(this.#siteMap, shape)(step);
    if (arrow && held) this.#moveChosen(map.latLngToContainerPoint(held).add(step), choice);
    else if (arrow && choice && link) this.#history.setLink(choice, { shape: shifted(link) }, choice);
    else if (key === ' ') this.#onClick(map.getSize().divideBy(2));
    else if (key === 'Enter') this.#finishShape();
    else if (key === 'Escape') this.select('move');
    else if ((key === 'Delete' || key === 'Backspace') && choice) this.#editor.removeChosen();
    else return false;
    return true;
  }
}
