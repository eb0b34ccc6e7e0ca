import { digits, svgElement, find, make } from './dom.js';
import { frontSection } from './front.js';
import { SiteMap } from './map.js';
import { TripTable } from './trips.js';

const OPEN_WARNINGS = 3;

/** @param {Fact} fact */
export function factBlock({ label, value, note }) {
  return make('div', { className: 'fact' }, make('h2', {}, label), make('strong', {}, value), make('p', {}, note));
}

/** @param {Load} load */
function loadRow({ name, symbol, colour, place, text, share, full }) {
  const bar = make('div', { className: 'bar' });
  Object.assign(bar.style, { width: `${100 * (full ?? share)}%`, background: colour });
  const percent = share > 0 && share < 0.001 ? 'under 0.1%' : `${digits(Math.round(1000 * share) / 10)}%`;
  const amount = full === undefined ? percent : `${Math.floor(100 * full)}% full`;
  const title = make('b', {}, name, make('span', {}, amount));
  const track = make('div', { className: full === undefined ? '' : 'capacity' }, bar);
  return make('li', {}, svgElement(symbol), make('div', {}, title, track, make('p', {}, text), make('p', {}, place)));
}

/** @param {Load[]} loads */
function loadsSection(loads) {
  const list = make('ul', {}, ...loads.map(loadRow));
  return make('section', { className: 'loads' }, make('h2', {}, 'Who serves how much'), list);
}

/** The map with the findings beside it: all of the report, and the middle of the page. */
export class View {
  siteMap = new SiteMap(find('stage', HTMLElement));
  /** What pressing a name in the table does. @type {(dot: Dot) => void} */
  onChoose = dot => this.siteMap.highlight(dot, true);
  #findings = make('div');
  #warnings = make('section', { className: 'warnings' });
  #trips = new TripTable(
    dot => this.siteMap.highlight(dot),
    dot => this.onChoose(dot),
  );

  constructor() {
    find('answer', HTMLElement).append(this.#findings, this.#warnings, this.#trips.element);
  }

  /**
   * @param {Scene} scene
   * @param {boolean} refit
   */
  show(scene, refit) {
    this.siteMap.highlight(undefined);
    this.siteMap.show(scene, refit);
    this.#trips.show(scene);
    this.showWarnings([]);
    if (!scene.findings) return this.#findings.replaceChildren();
    const { headline, status, verdict, facts, loads } = scene.findings;
    const badge = make('span', { className: `verdict ${status}`, hidden: !verdict }, verdict ?? '');
    this.#findings.replaceChildren(
      make('header', {}, make('h1', {}, headline), badge),
      ...(scene.front ? [frontSection(scene.front, site => this.siteMap.highlight(site, true))] : []),
      ...facts.map(factBlock),
      ...(loads.length ? [loadsSection(loads)] : []),
    );
  }

  /** @param {string[]} more Warnings besides the scene's own. */
  showWarnings(more) {
    const warnings = [...new Set([...more, ...(this.siteMap.scene?.findings?.warnings ?? [])])];
    this.#warnings.hidden = warnings.length === 0;
    const list = (/** @type {string[]} */ some) => make('ul', {}, ...some.map(warning => make('li', {}, warning)));

    // Those about the search come last, and matter more than those about the files.
    const rest = warnings.length > OPEN_WARNINGS + 1 ? warnings.splice(0, warnings.length - OPEN_WARNINGS) : [];
    this.#warnings.replaceChildren(
      make('h2', {}, 'Warnings'),
      list(warnings),
      make('details', { hidden: rest.length === 0 }, make('summary', {}, `${rest.length} more warnings`), list(rest)),
    );
  }
}
