import { find, make } from './dom.js';
import { corners, paintLayer, pinned } from './paint.js';

const SHAPE_NAMES = { barriers: 'Barrier', forbidden: 'Region without a site', within: 'Region for the site' };
const OUTLINE = { stroke: '#1c2733', width: 2.5, opacity: 1, fillOpacity: 0, dash: '6 5', hatched: false };

/** The chosen point or shape: its mark on the map, and its form in the panel. */
export class Editor {
  /** @type {Choice | undefined} */ choice;
  #form = find('editor', HTMLFormElement);
  #marks = L.layerGroup();
  #outlines = L.svg({ pane: 'shadowPane' });
  /** What brings each field up to date. @type {(() => void)[]} */ #updates = [];
  #siteMap;
  #history;

  /**
   * @param {import('./map.js').SiteMap} siteMap
   * @param {import('./history.js').ProblemHistory} history
   */
  constructor(siteMap, history) {
    this.#siteMap = siteMap;
    this.#history = history;
    this.#marks.addTo(siteMap.map);
    this.#form.onsubmit = event => event.preventDefault();
  }

  /** @param {Choice | undefined} choice */
  choose(choice) {
    this.choice = choice;
    this.#updates = [];
    this.#form.hidden = !choice;
    if (choice) {
      this.#form.replaceChildren(
        make('h2', {}, choice.role === 'demand' ? 'Demand point' : `${SHAPE_NAMES[choice.role]} ${choice.index + 1}`),
        ...(choice.role === 'demand' ? this.#pointFields(choice.index) : []),
        make('div', { className: 'actions' },
          make('button', { type: 'button', onclick: () => this.removeChosen() }, 'Delete'),
          make('button', { type: 'button', onclick: () => { this.choose(undefined); this.#siteMap.surface.focus(); } }, 'Done')));
    }
    this.refresh();
  }

  removeChosen() {
    const { choice } = this;
    this.choose(undefined);
    if (choice) this.#history.remove(choice);
    this.#siteMap.surface.focus();
  }

  refresh() {
    const { choice } = this;
    this.#updates.forEach(update => update());
    this.#marks.clearLayers();
    if (choice?.role === 'demand') {
      const { lng, lat } = this.#siteMap.fromUser(this.#history.problem.demand[choice.index].at);
      return void pinned([lng, lat], make('div', { className: 'ring' })).addTo(this.#marks);
    }
    for (const layer of this.#siteMap.scene?.layers.filter(({ key }) => key === choice?.role) ?? []) {
      const figures = layer.figures.filter(figure => figure.index === choice?.index);
      paintLayer({ ...layer, style: OUTLINE, figures }, this.#outlines).forEach(path => path.addTo(this.#marks));
    }
  }

  /**
   * The topmost shape at a pixel.
   * @param {L.Point} pixel
   * @returns {Choice | undefined}
   */
  shapeAt(pixel) {
    for (const { key, style, figures } of this.#siteMap.scene?.layers.toReversed() ?? []) {
      const hit = key in SHAPE_NAMES ? figures.findLast(figure => this.#touches(figure, Boolean(style.fill) && key !== 'within', pixel)) : undefined;
      if (hit?.index !== undefined) return { role: /** @type {ShapeRole} */ (key), index: hit.index };
    }
    return undefined;
  }

  /**
   * @param {Figure} figure
   * @param {boolean} filled
   * @param {L.Point} at
   */
  #touches(figure, filled, at) {
    let inside = false;
    for (const path of figure.paths.map(flat => corners(flat).map(([x, y]) => this.#siteMap.pixel({ x, y })))) {
      for (let k = 1; k < path.length; k++) {
        const a = path[k - 1], b = path[k];
        if (L.LineUtil.pointToSegmentDistance(at, a, b) < 6) return true;
        if (a.y > at.y !== b.y > at.y && at.x < a.x + (at.y - a.y) * (b.x - a.x) / (b.y - a.y)) inside = !inside;
      }
    }
    return filled && inside;
  }

  /** @param {number} index */
  #pointFields(index) {
    const history = this.#history, point = () => history.problem.demand[index], criteria = () => history.problem.criteria ?? [];
    const weights = criteria().map(({ name }, k) => this.#field(name ?? `Criterion ${k + 1}`, () => criteria()[k].weights[index], (input, gesture) =>
      history.set({ criteria: criteria().with(k, { ...criteria()[k], weights: criteria()[k].weights.with(index, input.valueAsNumber) }) }, gesture)));
    return [
      this.#field('Name', () => point().name ?? '', (input, gesture) => history.setPoint(index, { name: input.value || undefined }, gesture)),
      ...(weights.length ? weights : [this.#field('Weight', () => point().weight ?? 1, (input, gesture) => history.setPoint(index, { weight: input.valueAsNumber }, gesture))]),
      ...(this.#siteMap.scene?.frame.degrees ? ['Longitude', 'Latitude'] : ['x', 'y']).map((label, axis) => this.#field(label, () => point().at[axis], (input, gesture) =>
        history.setPoint(index, { at: /** @type {Point} */ (point().at.with(axis, input.valueAsNumber)) }, gesture))),
    ];
  }

  /**
   * @param {string} label
   * @param {() => string | number} read
   * @param {(input: HTMLInputElement, gesture: unknown) => void} write
   */
  #field(label, read, write) {
    const numeric = typeof read() === 'number';
    const input = make('input', { type: numeric ? 'number' : 'text', step: 'any', required: numeric, oninput: () => input.validity.valid && write(input, input) });
    this.#updates.push(() => {
      if (input !== document.activeElement) input.value = String(read());
    });
    return make('label', {}, label, input);
  }
}
