import { make } from './dom.js';

const MOST_LABELS = 24, CROWD = 60, LABEL_FONT = '12px system-ui, sans-serif';
const ruler = /** @type {CanvasRenderingContext2D} */ (make('canvas').getContext('2d'));

/**
 * Names the heaviest points in view, each on the side that faces away from its route if there is room.
 * @param {L.Map} map
 * @param {Scene} scene
 */
export function placeLabels(map, scene) {
  const pixel = (/** @type {{ x: number, y: number }} */ { x, y }) => map.latLngToContainerPoint([y, x]);
  const around = (/** @type {L.Point} */ at, /** @type {Point} */ half) => L.bounds(at.subtract(half), at.add(half));
  const view = L.bounds([0, 0], map.getSize());
  const named = scene.dots.filter(dot => dot.name?.trim() && view.contains(pixel(dot)));

  // Among many points, or close ones, nobody could tell whose name is whose, so only those that stand out have one.
  const least = named.length > CROWD ? 1.5 * named[named.length - 1].radius : 0;
  const dots = named.slice(0, Math.min(MOST_LABELS, map.getSize().x / 30)).filter(dot => dot.radius >= least);
  const buttons = L.bounds([map.getSize().x - 46, 0], [map.getSize().x, 116]);
  const taken = [buttons, ...scene.pins.map(pin => around(pixel(pin), [14, 12])), ...dots.map(dot => around(pixel(dot), [dot.radius, dot.radius]))];
  ruler.font = LABEL_FONT;

  return dots.filter((dot, k) => !dots.slice(0, k).some(other => pixel(other).distanceTo(pixel(dot)) < 20)).flatMap(dot => {
    const name = dot.name && dot.name.length > 28 ? `${dot.name.slice(0, 27)}…` : dot.name ?? '';
    const at = pixel(dot), half = ruler.measureText(name).width / 2;
    const inward = L.point(Math.cos(dot.heading), -Math.sin(dot.heading));
    const sides = [[1, 0], [-1, 0], [0, -1], [0, 1]].sort((a, b) => (a[0] - b[0]) * inward.x + (a[1] - b[1]) * inward.y);
    const box = [(dot.repels ? 1.3 : 1) * dot.radius + 4, 17]
      .flatMap(gap => sides.map(([x, y]) => around(at.add([x * (gap + half), y * (gap + 7)]), [half, 7])))
      .find(candidate => view.contains(candidate) && !taken.some(other => other.overlaps(candidate)));
    if (!box) return [];
    taken.push(box);
    const icon = L.divIcon({ html: make('span', {}, name), className: 'name', iconSize: [2 * half, 14], iconAnchor: at.subtract(box.getTopLeft()) });
    return [L.marker([dot.y, dot.x], { icon, interactive: false, keyboard: false })];
  });
}
