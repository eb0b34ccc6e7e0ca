import { digits, drawn, find, make } from './dom.js';
import { frontSection } from './front.js';
import { SiteMap } from './map.js';
import { TripTable } from './trips.js';

const OPEN_WARNINGS = 3;

/** @param {Fact} fact */
export function factBlock({ label, value, note }) {
  return make('div', { className: 'fact' }, make('h2', {}, label), make('strong', {}, value), make('p', {}, note));
}

/** @param {Load} load */
function loadRow({ name, symbol, colour, place, text, share }) {
  const bar = make('div', { className: 'bar' });
  Object.assign(bar.style, { width: `${100 * share}%`, background: colour });
  return make('li', {}, drawn(symbol), make('div', {}, make('b', {}, name, make('span', {}, share > 0 && share < 0.001 ? 'under 0.1%' : `${digits(Math.round(1000 * share) / 10)}%`)), bar, make('p', {}, text), make('p', {}, place)));
}

/** The map with the findings beside it: all of the report, and the middle of the page. */
export class View {
  siteMap = new SiteMap(find('stage', HTMLElement));
  /** What pressing a name in the table does. @type {(dot: Dot) => void} */
  onChoose = dot => this.siteMap.ring(dot, true);
  #findings = make('div');
  #warnings = make('section', { className: 'warnings' });
  #trips = new TripTable(dot => this.siteMap.ring(dot), dot => this.onChoose(dot));

  constructor() {
    find('answer', HTMLElement).append(this.#findings, this.#warnings, this.#trips.element);
  }

  /**
   * @param {Scene} scene
   * @param {boolean} refit
   */
  show(scene, refit) {
    this.siteMap.ring(undefined);
    this.siteMap.show(scene, refit);
    this.#trips.show(scene);
    this.warn([]);
    if (!scene.findings) return this.#findings.replaceChildren();
    const { headline, status, verdict, facts, loads } = scene.findings;
    this.#findings.replaceChildren(
      make('header', {}, make('h1', {}, headline), make('span', { className: `verdict ${status}`, hidden: !verdict }, verdict ?? '')),
      ...(scene.front ? [frontSection(scene.front, site => this.siteMap.ring(site, true))] : []),
      ...facts.map(factBlock),
      ...(loads.length ? [make('section', { className: 'loads' }, make('h2', {}, 'Who serves how much'), make('ul', {}, ...loads.map(loadRow)))] : []),
    );
  }

  /** @param {string[]} more Warnings besides the scene's own. */
  warn(more) {
    const warnings = [...new Set([...more, ...this.siteMap.scene?.findings?.warnings ?? []])];
    this.#warnings.hidden = warnings.length === 0;
    const list = (/** @type {string[]} */ some) => make('ul', {}, ...some.map(warning => make('li', {}, warning)));

    // Those about the search come last, and matter more than those about the files.
    const rest = warnings.length > OPEN_WARNINGS + 1 ? warnings.splice(0, warnings.length - OPEN_WARNINGS) : [];
    this.#warnings.replaceChildren(make('h2', {}, 'Warnings'), list(warnings),
      make('details', { hidden: rest.length === 0 }, make('summary', {}, `${rest.length} more warnings`), list(rest)));
  }
}
