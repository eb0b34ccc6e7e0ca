import { find, make, optionalNumber, scaled } from './dom.js';
import { verticesOf } from './links.js';
import { htmlMarker, paintLayer } from './paint.js';

const NAMES = {
  demand: 'Demand point',
  candidates: 'Candidate',
  barriers: 'Barrier',
  forbidden: 'Region without a site',
  within: 'Region for the site',
  crossings: 'Crossing',
  roads: 'Road',
};
const OUTLINE = { stroke: '#1c2733', width: 2.5, opacity: 1, fillOpacity: 0, dash: '6 5', hatched: false };
const HANDLE = { radius: 4.5, color: '#1c2733', weight: 2, fillColor: '#fff', fillOpacity: 1, interactive: false };

/** More handles than this would hide their link. */
const MOST_HANDLES = 200;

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
      const isPoint = Boolean(this.#history.pointOf(choice));
      const title = isPoint ? NAMES[choice.role] : `${NAMES[choice.role]} ${choice.index + 1}`;
      const fields = isPoint ? this.#pointFields(choice) : this.#linkFields(choice);
      const remove = make('button', { type: 'button', onclick: () => this.removeChosen() }, 'Delete');
      const done = make('button', { type: 'button', onclick: () => this.#close() }, 'Done');
      this.#form.replaceChildren(make('h2', {}, title), ...fields, make('div', { className: 'actions' }, remove, done));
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
    const point = this.#history.pointOf(choice);
    if (point) {
      const { lng, lat } = this.#siteMap.fromUser(point.at);
      return void htmlMarker([lng, lat], make('div', { className: 'ring' })).addTo(this.#marks);
    }
    for (const layer of this.#siteMap.scene?.layers.filter(({ key }) => key === choice?.role) ?? []) {
      const figures = layer.figures.filter(figure => figure.index === choice?.index);
      paintLayer({ ...layer, style: OUTLINE, figures }, this.#outlines).forEach(path => path.addTo(this.#marks));
    }
    const link = this.#history.linkOf(choice);
    const vertices = link ? verticesOf(link.shape) : [];
    for (const vertex of vertices.length <= MOST_HANDLES ? vertices : []) {
      L.circleMarker(this.#siteMap.fromUser(vertex), { ...HANDLE, renderer: this.#outlines }).addTo(this.#marks);
    }
  }

  #close() {
    this.choose(undefined);
    this.#siteMap.surface.focus();
  }

  /** @param {Choice} choice */
  #pointFields(choice) {
    const point = () => /** @type {DemandPoint | Candidate} */ (this.#history.pointOf(choice));
    const name = this.#field(
      'Name',
      () => point().name ?? '',
      input => this.#history.setChosen(choice, { name: input.value || undefined }, input),
    );
    const axes = this.#siteMap.scene?.frame.degrees ? ['Longitude', 'Latitude'] : ['x', 'y'];
    const coordinates = axes.map((label, axis) =>
      this.#field(
        label,
        () => point().at[axis],
        input => {
          const at = /** @type {Point} */ (point().at.with(axis, input.valueAsNumber));
          this.#history.setChosen(choice, { at }, input);
        },
      ),
    );
    const { role, index } = choice;
    if (role === 'candidates') return [name, ...this.#candidateFields(index), ...coordinates];
    return [name, ...this.#weightFields(index), ...coordinates, ...this.#loadFields(index)];
  }

  /**
   * None for a shape that is no link.
   * @param {Choice} choice
   */
  #linkFields(choice) {
    const history = this.#history;
    const link = () => /** @type {Link} */ (history.linkOf(choice));
    if (!link()) return [];
    const { divisor = 1, length: unit } = this.#siteMap.scene?.units ?? {};
    const name = this.#field(
      'Name',
      () => link().name ?? '',
      input => history.setLink(choice, { name: input.value || undefined }, input),
    );
    const pace = this.#field(
      'Pace; open ground has 1',
      () => link().pace,
      input => history.setLink(choice, { pace: input.valueAsNumber }, input),
    );
    const toll = this.#optionalField(
      unit ? `Toll, ${unit}` : 'Toll',
      () => scaled(link().toll, 1 / divisor),
      (value, input) => history.setLink(choice, { toll: scaled(value, divisor) }, input),
    );

    // On the way to typing 0.5, a pace of 0 is not to be solved.
    Object.assign(/** @type {HTMLInputElement} */ (pace.control), { min: '1e-9' });
    Object.assign(/** @type {HTMLInputElement} */ (toll.control), { min: '0' });
    const oneWay = make('input', { type: 'checkbox', checked: Boolean(link().oneWay) });
    oneWay.onchange = () => history.setLink(choice, { oneWay: oneWay.checked || undefined });
    const direction = make('label', { className: 'check' }, oneWay, 'One-way, as drawn');
    return [name, pace, ...(choice.role === 'crossings' ? [toll] : []), direction];
  }

  /** @param {number} index */
  #candidateFields(index) {
    const history = this.#history;
    const candidate = () => history.problem.candidates?.[index];
    const { divisor = 1, cost: unit } = this.#siteMap.scene?.units ?? {};
    return [
      this.#optionalField(
        unit ? `Own cost, ${unit}` : 'Own cost',
        () => scaled(candidate()?.cost, 1 / divisor),
        (cost, input) => history.setCandidate(index, { cost: scaled(cost, divisor) }, input),
      ),
      this.#optionalField(
        'Own capacity',
        () => candidate()?.capacity,
        (capacity, input) => history.setCandidate(index, { capacity }, input),
      ),
    ];
  }

  /**
   * A load matters only beside a capacity.
   * @param {number} index
   */
  #loadFields(index) {
    const history = this.#history;
    const read = () => history.problem.demand[index].load;
    const hasCapacities = this.#siteMap.scene?.findings?.loads.some(load => load.full !== undefined);
    if (!hasCapacities && history.problem.capacity === undefined && read() === undefined) return [];
    return [
      this.#optionalField('Load, if not the weight', read, (load, input) => history.setPoint(index, { load }, input)),
    ];
  }

  /**
   * A number that may be left empty.
   * @param {string} label
   * @param {() => number | undefined} read
   * @param {(value: number | undefined, input: HTMLInputElement) => void} write
   */
  #optionalField(label, read, write) {
    const field = this.#field(
      label,
      () => read() ?? '',
      input => write(optionalNumber(input), input),
    );
    Object.assign(/** @type {HTMLInputElement} */ (field.control), { type: 'number', required: false });
    return field;
  }

  /**
   * One for each criterion, or a single one without criteria.
   * @param {number} index
   */
  #weightFields(index) {
    const history = this.#history;
    const criteria = () => history.problem.criteria ?? [];
    if (criteria().length === 0) {
      const read = () => history.problem.demand[index].weight ?? 1;
      return [this.#field('Weight', read, input => history.setPoint(index, { weight: input.valueAsNumber }, input))];
    }
    return criteria().map(({ name }, k) =>
      this.#field(
        name ?? `Criterion ${k + 1}`,
        () => criteria()[k].weights[index],
        input => {
          const weights = criteria()[k].weights.with(index, input.valueAsNumber);
          history.set({ criteria: criteria().with(k, { ...criteria()[k], weights }) }, input);
        },
      ),
    );
  }

  /**
   * @param {string} label
   * @param {() => string | number} read
   * @param {(input: HTMLInputElement) => void} write The input also serves as the gesture of its edits.
   */
  #field(label, read, write) {
    const numeric = typeof read() === 'number';
    const input = make('input', {
      type: numeric ? 'number' : 'text',
      step: 'any',
      required: numeric,
      oninput: () => input.validity.valid && write(input),
    });
    this.#updates.push(() => {
      if (input !== document.activeElement) input.value = String(read());
    });
    return make('label', {}, label, input);
  }
}
