import { digits, drawn, lengthText, make, nameOf } from './dom.js';
import { placeLabels } from './labels.js';
import { paintDot, paintLayer, pinned, SPECK, toLatLng } from './paint.js';

const RADIANS = Math.PI / 180;

/** A scene on a map that pans and zooms, with its legend and scale bar. */
export class SiteMap {
  /** @type {Scene | undefined} */ scene;
  /** @type {Overlay | undefined} */ #bands;
  /** Keys that the reader has switched off in the legend. @type {Set<string>} */ #hidden = new Set();
  #routesHidden = false;
  #scale = make('div', { className: 'scale' });
  #legend = make('div', { className: 'legend', role: 'group', ariaLabel: 'Legend. Each entry hides or shows its layer.' });
  #tip = make('div', { className: 'tip', hidden: true });
  #ring = pinned([0, 0], make('div', { className: 'ring' }), { zIndexOffset: 3000 });
  #figures = L.layerGroup();
  #shading = L.layerGroup();
  #labels = L.layerGroup();
  #canvas = L.canvas({ padding: 0.4 });
  #underlay = L.canvas({ padding: 0.4, pane: 'tilePane' });
  #moved = false;

  /** @param {HTMLElement} holder */
  constructor(holder) {
    this.surface = make('div', { id: 'map', role: 'application', ariaLabel: 'Map. Arrow keys pan; plus and minus zoom.' });
    const fit = make('button', { className: 'fit', title: 'Show everything', ariaLabel: 'Show everything', onclick: () => this.fit() },
      drawn('<path d="M-6-2v-4h4M2-6h4v4M6 2v4H2M-2 6h-4V2" fill="none" stroke="currentColor" stroke-width="1.8"/>'));
    holder.append(make('div', { className: 'frame' }, this.surface, fit, this.#tip), make('div', { className: 'foot' }, this.#scale, this.#legend));

    const map = this.map = L.map(this.surface, { crs: L.CRS.Simple, zoomSnap: 0, zoomControl: false, attributionControl: false, wheelPxPerZoomLevel: 90, center: [0, 0], zoom: 0 });

    // Leaflet rounds to whole pixels, which makes circles and shores ragged.
    map.latLngToLayerPoint = at => map.project(at).subtract(map.getPixelOrigin());
    L.control.zoom({ position: 'topright' }).addTo(map);
    for (const group of [this.#shading, this.#figures, this.#labels]) group.addTo(map);
    map.on('moveend', () => this.#annotate());
    map.on('mousemove click', event => this.#describe(/** @type {L.LeafletMouseEvent} */ (event).containerPoint));
    map.on('mouseout movestart', () => { this.#tip.hidden = true; });
    for (const type of ['pointerdown', 'wheel', 'keydown']) this.surface.addEventListener(type, () => { this.#moved = true; }, { passive: true, capture: true });
    map.on('resize', () => this.#moved || this.fit());
  }

  /**
   * @param {Scene} scene
   * @param {boolean} refit
   */
  show(scene, refit) {
    this.scene = scene;
    this.#explain();
    if (refit) {
      this.#figures.clearLayers();
      this.fit();
    }
    this.#paint();
  }

  /** @param {Overlay | undefined} bands */
  shade(bands) {
    this.#bands = bands;
    this.#shading.clearLayers();
    for (const layer of bands?.layers ?? []) {
      if (!this.#hidden.has(layer.key)) paintLayer(layer, this.#underlay).forEach(path => path.addTo(this.#shading));
    }
    this.#explain();
  }

  /** @param {boolean} hidden */
  hideRoutes(hidden) {
    if (hidden === this.#routesHidden) return;
    this.#routesHidden = hidden;
    this.#paint();
  }

  fit() {
    if (!this.scene) return;
    const [west, south, east, north] = this.scene.frame.bounds, size = this.map.getSize();
    const margin = Math.min(68, size.x / 13), below = Math.max(0, this.surface.getBoundingClientRect().bottom - this.#legend.getBoundingClientRect().top);
    const zoom = Math.log2(Math.min(Math.max(size.x - 2 * margin, 50) / (east - west), Math.max(size.y - 2 * margin - below, 50) / (north - south)));
    Object.assign(this.map.options, { minZoom: zoom - 3, maxZoom: zoom + 14 });
    this.map.setView([(south + north - below / 2 ** zoom) / 2, (west + east) / 2], zoom, { animate: false });
    this.#moved = false;
  }

  /**
   * Puts a ring around a place, or takes it away.
   * @param {{ x: number, y: number } | undefined} place
   * @param {boolean} reveal Whether to pan to it if it is out of view.
   */
  ring(place, reveal = false) {
    if (!place) return void this.#ring.remove();
    this.#ring.setLatLng([place.y, place.x]).addTo(this.map);
    if (reveal) this.map.panInside([place.y, place.x], { padding: [30, 30] });
  }

  /** @param {{ x: number, y: number }} place */
  pixel({ x, y }) {
    return this.map.latLngToContainerPoint(toLatLng([x, y]));
  }

  /**
   * @param {L.Point} pixel
   * @param {number} slack How many pixels it may miss by.
   */
  dotAt(pixel, slack = 5) {
    const { lng, lat } = this.map.containerPointToLatLng(pixel), zoom = 2 ** this.map.getZoom();
    let nearest, least = slack;
    for (const dot of this.#hidden.has('demand') ? [] : this.scene?.dots ?? []) {
      const miss = zoom * Math.hypot(dot.x - lng, dot.y - lat) - dot.radius;
      if (miss < least) [nearest, least] = [dot, miss];
    }
    return nearest;
  }

  /**
   * A place in the user's coordinates, with no more digits than a pixel is worth.
   * @param {L.LatLng} place
   * @returns {Point}
   */
  toUser({ lng, lat }) {
    const decimals = Math.min(20, Math.max(0, Math.ceil(this.map.getZoom() * Math.log10(2))));
    const y = this.scene?.frame.degrees ? Math.atan(Math.sinh(lat * RADIANS)) / RADIANS : lat;
    return [Number(lng.toFixed(decimals)), Number(y.toFixed(decimals))];
  }

  /** @param {Point} at In the user's coordinates. */
  fromUser([x, y]) {
    const [west = 0, , east = 0] = this.scene?.frame.bounds ?? [];
    return toLatLng(this.scene?.frame.degrees ? [x + 360 * Math.round(((west + east) / 2 - x) / 360), Math.asinh(Math.tan(y * RADIANS)) / RADIANS] : [x, y]);
  }

  #paint() {
    const { scene } = this, shown = (/** @type {string} */ key) => !this.#hidden.has(key) && !(key === 'routes' && this.#routesHidden);
    if (!scene) return;
    this.#figures.clearLayers();

    // On a phone, points of the full size would bury the map.
    const scale = this.map.getSize().x < 500 ? 0.7 : 1;
    const parts = [
      ...scene.layers.filter(layer => shown(layer.key)).flatMap(layer => paintLayer(layer, this.#canvas)),
      ...(shown('demand') ? scene.dots.toSorted((a, b) => Number(a.radius >= SPECK) - Number(b.radius >= SPECK)).map(dot => paintDot(dot, this.#canvas, scale)) : []),
      ...scene.pins.filter(pin => shown(pin.key)).map(pin => {
        const symbol = make('div', { className: pin.key, role: 'img', ariaLabel: pin.title }, drawn(pin.symbol));
        return pinned([pin.x, pin.y], symbol, { zIndexOffset: pin.key === 'site' ? 2000 : 1000 });
      }),
    ];
    for (const part of parts) this.#figures.addLayer(part);
    this.#annotate();
  }

  #explain() {
    const own = this.scene?.legend ?? [], sites = own.filter(entry => entry.key === 'site');
    const entries = [...sites, ...this.#bands?.legend ?? [], ...own.slice(sites.length)];
    this.#legend.replaceChildren(...entries.map(({ key, swatch, text }, k) => make('button', {
      ariaPressed: String(!this.#hidden.has(key)),
      onclick: () => {
        if (!this.#hidden.delete(key)) this.#hidden.add(key);
        this.shade(this.#bands);
        this.#paint();
        this.#legend.querySelectorAll('button')[k].focus();
      },
    }, drawn(swatch, [-12, -10, 24, 20]), text)));
  }

  /** Redraws what depends on the view: the names and the scale bar. */
  #annotate() {
    if (!this.scene) return;
    this.#labels.clearLayers();
    if (!this.#hidden.has('demand')) placeLabels(this.map, this.scene).forEach(label => label.addTo(this.#labels));

    // Mercator's scale follows the latitude.
    const { bounds, degrees, scale, unit } = this.scene.frame;
    const stretch = degrees ? Math.cosh((bounds[1] + bounds[3]) / 2 * RADIANS) / Math.cosh(this.map.getCenter().lat * RADIANS) : 1;
    const perPixel = scale * stretch / 2 ** this.map.getZoom(), power = 10 ** Math.floor(Math.log10(140 * perPixel));
    const length = power * ([5, 2].find(step => step * power <= 140 * perPixel) ?? 1);
    this.#scale.textContent = lengthText(length, unit);
    this.#scale.style.width = `${length / perPixel}px`;
  }

  /** @param {L.Point} pixel */
  #describe(pixel) {
    const pin = this.scene?.pins.findLast(candidate => !this.#hidden.has(candidate.key) && this.pixel(candidate).distanceTo(pixel) < 12), dot = this.dotAt(pixel);
    const lines = [
      ...(dot ? [nameOf(dot), `Weight ${dot.weights.map(digits).join(' / ')}`] : []),
      ...(dot?.distance === undefined ? [] : [`Trip ${lengthText(dot.distance, this.scene?.frame.unit)}${dot.site ? ` to site ${dot.site}` : ''}`]),
      ...(pin ? [pin.title] : []),
    ];
    this.surface.classList.toggle('on-dot', Boolean(dot));
    this.#tip.hidden = lines.length === 0;
    this.#tip.replaceChildren(...lines.map(line => make('div', {}, line)));
    this.#tip.style.left = `${Math.min(pixel.x + 14, this.map.getSize().x - this.#tip.offsetWidth - 4)}px`;
    this.#tip.style.top = `${pixel.y + 14}px`;
  }
}
