import { digits, make, nameOf } from './dom.js';

const PAGE_OF_ROWS = 50;
const COLLATOR = new Intl.Collator('en', { numeric: true });

/** @typedef {{ title: string, value: (dot: Dot) => string | number | undefined }} Column */

/** The trips as a table that sorts by any column. */
export class TripTable {
  /** @type {Dot[]} */ #dots = [];
  /** @type {Column[]} */ #columns = [];
  #order = { title: 'Cost', rising: false };
  #rows = PAGE_OF_ROWS;
  #point;
  #choose;

  /**
   * @param {(dot: Dot | undefined) => void} point Told which row the pointer is on.
   * @param {(dot: Dot) => void} choose Told which name was pressed.
   */
  constructor(point, choose) {
    this.element = make('section', { className: 'trips' });
    this.#point = point;
    this.#choose = choose;
  }

  /** @param {Scene} scene */
  show({ dots, findings }) {
    const { criteria = [], divisor = 1, unit, loads = [] } = findings ?? {};
    const scaled = (/** @type {number | undefined} */ value) => value === undefined ? value : value / divisor;
    this.#dots = dots;
    this.#columns = [
      { title: 'Point', value: nameOf },
      ...(loads.length ? [{ title: 'Site', value: (/** @type {Dot} */ dot) => dot.site }] : []),
      ...(criteria.length ? criteria : ['Weight']).map((title, k) => ({ title, value: (/** @type {Dot} */ dot) => dot.weights[k] })),
      { title: unit ? `Trip,\u00a0${unit}` : 'Trip', value: dot => scaled(dot.distance) },
      ...(criteria.length ? [] : [{ title: 'Cost', value: (/** @type {Dot} */ dot) => scaled(dot.cost) }]),
    ];
    this.#draw();
  }

  #draw() {
    const { rising } = this.#order, sorting = this.#columns.find(column => column.title === this.#order.title) ?? this.#columns[this.#columns.length - 1];
    const sorted = this.#dots.toSorted((first, second) => {
      const a = sorting.value(first), b = sorting.value(second);
      if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
      return (rising ? 1 : -1) * (typeof a === 'number' && typeof b === 'number' ? a - b : COLLATOR.compare(String(a), String(b)));
    });
    const heads = this.#columns.map((column, k) => make('th', { scope: 'col', ariaSort: column === sorting ? rising ? 'ascending' : 'descending' : null }, make('button', {
      onclick: () => {
        this.#order = { title: column.title, rising: column === sorting ? !rising : k === 0 };
        this.#draw();
      },
    }, column.title)));
    const more = make('button', {
      className: 'more',
      hidden: sorted.length <= this.#rows,
      onclick: () => {
        this.#rows *= 4;
        this.#draw();
      },
    }, `Show more (${digits(this.#rows)} of ${digits(sorted.length)})`);

    // The keyboard's place must survive the redrawing.
    const focused = [...this.element.querySelectorAll('button')].findIndex(button => button === document.activeElement);
    const body = make('tbody', {}, ...sorted.slice(0, this.#rows).map(dot => this.#row(dot)));
    this.element.replaceChildren(make('h2', {}, 'Trips'), make('table', {}, make('thead', {}, make('tr', {}, ...heads)), body), more);
    this.element.querySelectorAll('button')[focused]?.focus();
  }

  /** @param {Dot} dot */
  #row(dot) {
    const mark = make('i', { className: dot.repels ? 'repels' : '' });
    mark.style.background = dot.colour;
    const cells = this.#columns.slice(1).map(column => column.value(dot)).map(value => make('td', {}, typeof value === 'number' ? digits(value) : value ?? '–'));
    return make('tr', { onpointerenter: () => this.#point(dot), onpointerleave: () => this.#point(undefined) },
      make('th', { scope: 'row' }, make('button', { onclick: () => this.#choose(dot) }, mark, nameOf(dot))), ...cells);
  }
}
