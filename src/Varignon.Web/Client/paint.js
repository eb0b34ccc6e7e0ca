import { make, svgElement } from './dom.js';

/** Points with a smaller radius have no rim, and lie under the others. */
export const LEAST_RIMMED_RADIUS = 2.5;

/** In radii from its centre. */
const TRIANGLE_CORNERS = [
  [0, -1.4],
  [1.25, 0.8],
  [-1.25, 0.8],
];
const DIAMOND_CORNERS = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];

/** @param {Point} point */
export function toLatLng([x, y]) {
  return L.latLng(y, x);
}

/**
 * @param {number[]} path
 * @returns {Point[]}
 */
export function corners(path) {
  return Array.from({ length: path.length / 2 }, (_, k) => [path[2 * k], path[2 * k + 1]]);
}

/**
 * Leaflet hands a fill colour straight to the canvas, which takes a pattern as well.
 * @param {string} colour
 */
function hatching(colour) {
  const tile = make('canvas', { width: 8, height: 8 });
  const context = /** @type {CanvasRenderingContext2D} */ (tile.getContext('2d'));
  Object.assign(context, { strokeStyle: colour, lineWidth: 1.2 });
  context.stroke(new Path2D('M-1 9 9-1M-1 1 1-1M7 9 9 7'));
  return /** @type {string} */ (/** @type {unknown} */ (context.createPattern(tile, 'repeat')));
}

/**
 * @param {Layer} layer
 * @param {L.Renderer} renderer
 */
export function paintLayer({ style, figures }, renderer) {
  const options = {
    renderer,
    interactive: false,
    smoothFactor: 0.25,
    color: style.stroke,
    weight: style.width,
    opacity: style.opacity,
    dashArray: style.dash,
    fillColor: style.hatched ? hatching(style.stroke) : style.fill,
    fillOpacity: style.fillOpacity,
  };
  return figures.map(({ paths }) => {
    const lines = paths.map(path => corners(path).map(toLatLng));
    if (style.fill) return L.polygon(lines, options);

    // A line without length stands for a single place.
    const isPoint = lines.length === 1 && lines[0].every(at => at.equals(lines[0][0], 0));
    return isPoint
      ? L.circleMarker(lines[0][0], { ...options, radius: style.width / 2, stroke: false, fillOpacity: style.opacity })
      : L.polyline(lines, options);
  });
}

/** @typedef {{ _drawing: boolean, _ctx: CanvasRenderingContext2D, _fillStroke: Function }} CanvasInternals */

/**
 * Leaflet has no canvas marker but the disc, so this kind replaces the private method that draws it.
 * @param {number[][]} outline In radii from its centre.
 */
function polygonMarker(outline) {
  return /** @type {typeof L.CircleMarker} */ (
    L.CircleMarker.extend({
      /** @this {{ _renderer: CanvasInternals, _point: L.Point, _radius: number }} */
      _updatePath() {
        const {
          _renderer: renderer,
          _point: { x, y },
          _radius: r,
        } = this;
        if (!renderer._drawing) return;
        renderer._ctx.beginPath();
        for (const [dx, dy] of outline) renderer._ctx.lineTo(x + dx * r, y + dy * r);
        renderer._ctx.closePath();
        renderer._fillStroke(renderer._ctx, this);
      },
      _clickTolerance: () => 8,
    })
  );
}

const Triangle = polygonMarker(TRIANGLE_CORNERS);
const Diamond = polygonMarker(DIAMOND_CORNERS);

/**
 * @param {CandidateMark} mark
 * @param {L.Renderer} renderer
 * @param {number} scale
 */
export function paintCandidate({ x, y, radius }, renderer, scale) {
  const paint = { fillColor: '#fff', fillOpacity: 1, color: '#1c2733', weight: radius / 4 };
  return new Diamond([y, x], { renderer, interactive: false, radius: scale * radius, ...paint });
}

/**
 * @param {Dot} dot
 * @param {L.Renderer} renderer
 * @param {number} scale
 */
export function paintDot({ x, y, radius, colour, repels, outOfReach }, renderer, scale) {
  const options = {
    renderer,
    interactive: false,
    radius: scale * radius,
    fillColor: colour,
    fillOpacity: 1,
    color: '#fff',
    stroke: radius >= LEAST_RIMMED_RADIUS,
    weight: Math.min(1.5, radius / 4),
  };
  const hollow = { fillColor: '#fff', color: colour, stroke: true, weight: Math.min(2.5, radius / 2) };
  return new (repels ? Triangle : L.CircleMarker)([y, x], outOfReach ? { ...options, ...hollow } : options);
}

/** @param {Pin} pin */
export function paintPin({ key, x, y, symbol, title }) {
  const content = make('div', { className: key, role: 'img', ariaLabel: title }, svgElement(symbol));
  return htmlMarker([x, y], content, { zIndexOffset: key === 'site' ? 2000 : 1000 });
}

/**
 * An element that keeps its size, centred on a place.
 * @param {Point} at
 * @param {Element} content
 * @param {L.MarkerOptions} options
 */
export function htmlMarker(at, content, options = {}) {
  const icon = L.divIcon({ html: make('div', {}, content), className: 'pin', iconSize: [28, 28] });
  return L.marker(toLatLng(at), { icon, interactive: false, keyboard: false, ...options });
}
