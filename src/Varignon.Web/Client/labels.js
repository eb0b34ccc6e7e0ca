import { make } from './dom.js';

// The twin of Pictures/SvgLabels.cs. Sizes are in pixels.
const MOST_LABELS = 24;
const MANY_POINTS = 60;
const LONGEST_NAME = 28;
const LEAST_SPACING = 20;
const HALF_LABEL_HEIGHT = 7;
const GAP_BEYOND_PIN = 17;
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
];

const measuringContext = /** @type {CanvasRenderingContext2D} */ (make('canvas').getContext('2d'));
measuringContext.font = '12px system-ui, sans-serif';

/**
 * Names the heaviest points in view, each on the side that faces away from its route if there is room.
 * @param {import('./map.js').SiteMap} siteMap
 * @param {Scene} scene
 */
export function placeLabels(siteMap, scene) {
  const size = siteMap.map.getSize();
  const visible = L.bounds([0, 0], size);
  const named = scene.dots.filter(dot => dot.name?.trim() && visible.contains(siteMap.pixel(dot)));

  // Among many points, or close ones, nobody could tell whose name is whose, so only those that stand out have one.
  const leastRadius = named.length > MANY_POINTS ? 1.5 * named[named.length - 1].radius : 0;
  const largest = named.slice(0, Math.min(MOST_LABELS, size.x / 30)).filter(dot => dot.radius >= leastRadius);
  const pixels = largest.map(dot => siteMap.pixel(dot));
  const zoomButtons = L.bounds([size.x - 46, 0], [size.x, 116]);
  const taken = [
    zoomButtons,
    ...scene.pins.map(pin => boxAround(siteMap.pixel(pin), [14, 12])),
    ...largest.map(({ radius }, k) => boxAround(pixels[k], [radius, radius])),
  ];
  const isFree = (/** @type {L.Bounds} */ box) => visible.contains(box) && !taken.some(other => other.overlaps(box));

  return largest.flatMap((dot, k) => {
    const at = pixels[k];
    if (pixels.slice(0, k).some(larger => larger.distanceTo(at) < LEAST_SPACING)) return [];
    const name = shortened(dot.name ?? '');
    const width = measuringContext.measureText(name).width;
    const box = candidateBoxes(dot, at, width / 2).find(isFree);
    if (!box) return [];
    taken.push(box);
    const icon = L.divIcon({
      html: make('span', {}, name),
      className: 'name',
      iconSize: [width, 2 * HALF_LABEL_HEIGHT],
      iconAnchor: at.subtract(box.getTopLeft()),
    });
    return [L.marker([dot.y, dot.x], { icon, interactive: false, keyboard: false })];
  });
}

/**
 * Where a point's label could go, the best place first.
 * @param {Dot} dot
 * @param {L.Point} at
 * @param {number} halfWidth
 */
function candidateBoxes(dot, at, halfWidth) {
  const route = L.point(Math.cos(dot.heading), -Math.sin(dot.heading));
  const awayFromRoute = SIDES.toSorted((a, b) => (a[0] - b[0]) * route.x + (a[1] - b[1]) * route.y);
  const gapBeyondDot = (dot.repels ? 1.3 : 1) * dot.radius + 4;
  return [gapBeyondDot, GAP_BEYOND_PIN].flatMap(gap =>
    awayFromRoute.map(([x, y]) => {
      const middle = at.add([x * (gap + halfWidth), y * (gap + HALF_LABEL_HEIGHT)]);
      return boxAround(middle, [halfWidth, HALF_LABEL_HEIGHT]);
    }),
  );
}

/**
 * @param {L.Point} middle
 * @param {Point} halfSize
 */
function boxAround(middle, halfSize) {
  return L.bounds(middle.subtract(halfSize), middle.add(halfSize));
}

/** @param {string} name */
function shortened(name) {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
}
