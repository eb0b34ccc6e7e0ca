import { digits, make, nameOf } from './dom.js';

const PAGE_OF_ROWS = 50;
const COLLATOR = new Intl.Collator('en', { numeric: true });

/** @typedef {{ title: string, value: (dot: Dot) => string | number | undefined }} Column */

/**
 * Empty cells come last in either direction.
 * @param {string | number | undefined} a
 * @param {string | number | undefined} b
 * @param {boolean} rising
 */
function compareCells(a, b, rising) {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  const order = typeof a === 'number' && typeof b === 'number' ? a - b : COLLATOR.compare(String(a), String(b));
  return rising ? order : -order;
}

/** The trips as a table that sorts by any column. */
export class TripTable {
  /** @type {Dot[]} */ #dots = [];
  /** @type {Column[]} */ #columns = [];
  #order = { title: 'Cost', rising: false };
  #rows = PAGE_OF_ROWS;
  #onHover;
  #onChoose;

  /**
   * @param {(dot: Dot | undefined) => void} onHover Told which row the pointer is on.
   * @param {(dot: Dot) => void} onChoose Told which name was pressed.
   */
  constructor(onHover, onChoose) {
    this.element = make('section', { className: 'trips' });
    this.#onHover = onHover;
    this.#onChoose = onChoose;
  }

  /** @param {Scene} scene */
  show({ dots, findings, units: { divisor, length: unit } }) {
    const { criteria = [], loads = [] } = findings ?? {};
    const scaled = (/** @type {number | undefined} */ value) => (value === undefined ? value : value / divisor);
    this.#dots = dots;
    this.#columns = [{ title: 'Point', value: nameOf }];
    if (loads.length) this.#columns.push({ title: 'Site', value: dot => dot.site });
    const weightTitles = criteria.length ? criteria : ['Weight'];
    weightTitles.forEach((title, k) => this.#columns.push({ title, value: dot => dot.weights[k] }));
    this.#columns.push({ title: unit ? `Trip,\u00a0${unit}` : 'Trip', value: dot => scaled(dot.distance) });
    if (dots.some(dot => dot.cost !== undefined)) this.#columns.push({ title: 'Cost', value: dot => scaled(dot.cost) });
    this.#draw();
  }

  #draw() {
    const { title, rising } = this.#order;
    const sortColumn = this.#columns.find(column => column.title === title) ?? this.#columns[this.#columns.length - 1];
    const sorted = this.#dots.toSorted((a, b) => compareCells(sortColumn.value(a), sortColumn.value(b), rising));
    const heads = this.#columns.map(column => this.#head(column, column === sortColumn));
    const caption = `Show more (${digits(this.#rows)} of ${digits(sorted.length)})`;
    const more = make('button', { className: 'more', hidden: sorted.length <= this.#rows }, caption);
    more.onclick = () => {
      this.#rows *= 4;
      this.#draw();
    };

    // The keyboard's place must survive the redrawing.
    const focused = [...this.element.querySelectorAll('button')].findIndex(button => button === document.activeElement);
    const body = make('tbody', {}, ...sorted.slice(0, this.#rows).map(dot => this.#row(dot)));
    const table = make('table', {}, make('thead', {}, make('tr', {}, ...heads)), body);
    this.element.replaceChildren(make('h2', {}, 'Trips'), table, more);
    this.element.querySelectorAll('button')[focused]?.focus();
  }

  /**
   * @param {Column} column
   * @param {boolean} isSorted
   */
  #head(column, isSorted) {
    const { rising } = this.#order;
    const onclick = () => {
      // Names start from A, and numbers from the largest.
      this.#order = { title: column.title, rising: isSorted ? !rising : column === this.#columns[0] };
      this.#draw();
    };
    const direction = rising ? 'ascending' : 'descending';
    return make(
      'th',
      { scope: 'col', ariaSort: isSorted ? direction : null },
      make('button', { onclick }, column.title),
    );
  }

  /** @param {Dot} dot */
  #row(dot) {
    const mark = make('i', { className: dot.repels ? 'repels' : '' });
    if (dot.outOfReach) {
      Object.assign(mark, { role: 'img', ariaLabel: 'Out of reach:' });
      mark.style.border = `2px solid ${dot.colour}`;
    } else {
      mark.style.background = dot.colour;
    }
    const cells = this.#columns
      .slice(1)
      .map(column => column.value(dot))
      .map(value => make('td', {}, typeof value === 'number' ? digits(value) : (value ?? '–')));
    const name = make('button', { onclick: () => this.#onChoose(dot) }, mark, nameOf(dot));
    const hover = { onpointerenter: () => this.#onHover(dot), onpointerleave: () => this.#onHover(undefined) };
    return make('tr', hover, make('th', { scope: 'row' }, name), ...cells);
  }
}
