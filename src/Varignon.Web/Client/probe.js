import { request } from './api.js';
import { svgElement, find, make } from './dom.js';
import { paintLayer, htmlMarker } from './paint.js';
import { factBlock } from './view.js';

const PROBE_SYMBOL =
  '<circle r="9" fill="#fff" fill-opacity=".85"/>' +
  '<g fill="none" stroke="#00795c" stroke-width="2.5">' +
  '<circle r="9"/><path d="M0-14v9M0 14V5M-14 0h9M14 0H5"/></g>';

/** A site to try out: it shows the routes to it, and what it costs. */
export class Probe {
  #marker = htmlMarker([0, 0], svgElement(PROBE_SYMBOL), { zIndexOffset: 4000 });
  #routes = L.layerGroup();
  #canvas = L.canvas({ pane: 'shadowPane' });
  #card = find('probe', HTMLElement);
  #active = false;
  #busy = false;
  #stale = false;
  #siteMap;
  #history;

  /**
   * @param {import('./map.js').SiteMap} siteMap
   * @param {import('./history.js').ProblemHistory} history
   */
  constructor(siteMap, history) {
    this.#siteMap = siteMap;
    this.#history = history;
    this.#routes.addTo(siteMap.map);
  }

  /** Where it is, while it is on the map. */
  get place() {
    return this.#active ? this.#marker.getLatLng() : undefined;
  }

  /** @param {L.LatLng} place */
  moveTo(place) {
    this.#active = true;
    this.#marker.setLatLng(place).addTo(this.#siteMap.map);
    this.refresh();
  }

  remove() {
    this.#active = false;
    this.#marker.remove();
    this.#routes.clearLayers();
    this.#card.hidden = true;
    this.#siteMap.hideRoutes(false);
  }

  async refresh() {
    this.#stale = true;
    if (this.#busy) return;
    this.#busy = true;
    while (this.#stale && this.#active) {
      this.#stale = false;
      const { value, newSites, rotation } = this.#siteMap.scene?.findings ?? {};
      const { problem } = this.#history;
      const best = newSites === 1 ? value : undefined;
      const at = this.#siteMap.toUser(this.#marker.getLatLng()).join();
      const reply = await request('probe', { at, best, rotation }, problem);
      if (this.#active) this.#show(reply);
    }
    this.#busy = false;
  }

  /** @param {Reply} reply */
  #show({ overlay, reading, error }) {
    const known = this.#siteMap.scene?.findings?.warnings ?? [];
    const remarks = error ? [error] : (overlay?.notes.filter(note => !known.includes(note)) ?? []);
    this.#siteMap.hideRoutes(true);
    this.#routes.clearLayers();
    for (const layer of overlay?.layers ?? []) {
      paintLayer(layer, this.#canvas).forEach(path => path.addTo(this.#routes));
    }
    const label = reading ? `Probe at ${reading.label}` : 'Probe';
    const fact = factBlock({ value: '', note: '', ...reading, label });
    this.#card.replaceChildren(fact, ...remarks.map(remark => make('p', {}, remark)));
    this.#card.hidden = false;
  }
}
