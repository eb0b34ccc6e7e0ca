import { make } from './dom.js';

// The twin of Pictures/SvgLabels.cs. Sizes are in pixels.
const MOST_LABELS = 24;
const MANY_POINTS = 60;
const LONGEST_NAME = 28;
const LEAST_SPACING = 20;
const HALF_LABEL_HEIGHT = 7;
const GAP_BEYOND_PIN = 17;
const GAP_BEYOND_GAUGE = 22;
const BOLD_WIDTH = 1.08;
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
];

const measuringContext = /** @type {CanvasRenderingContext2D} */ (make('canvas').getContext('2d'));
measuringContext.font = '12px system-ui, sans-serif';

/**
 * Names the sites in view, and the heaviest points on the side away from their routes if there is room.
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

  const sites = scene.pins.filter(pin => pin.name?.trim() && visible.contains(siteMap.pixel(pin))).slice(-MOST_LABELS);

  // A site's name always shows, over a point if need be.
  const siteLabels = sites.flatMap(pin => {
    const at = siteMap.pixel(pin);
    const name = shortened(pin.name ?? '');
    const halfWidth = (BOLD_WIDTH * measuringContext.measureText(name).width) / 2;
    const boxes = boxesAround(at, halfWidth, pin.nameBelow ? SIDES.toReversed() : SIDES, [GAP_BEYOND_GAUGE]);
    const box = boxes.find(isFree) ?? boxes.find(one => visible.contains(one));
    if (!box) return [];
    taken.push(box);
    return [labelMarker(pin, make('span', {}, make('b', {}, name)), at, box)];
  });
  const pointLabels = largest.flatMap((dot, k) => {
    const at = pixels[k];
    if (sites.some(pin => pin.name === dot.name && pin.x === dot.x && pin.y === dot.y)) return [];
    if (pixels.slice(0, k).some(larger => larger.distanceTo(at) < LEAST_SPACING)) return [];
    const name = shortened(dot.name ?? '');
    const box = boxesForPoint(dot, at, measuringContext.measureText(name).width / 2).find(isFree);
    if (!box) return [];
    taken.push(box);
    return [labelMarker(dot, make('span', {}, name), at, box)];
  });
  return [...siteLabels, ...pointLabels];
}

/**
 * @param {Dot | Pin} owner
 * @param {HTMLElement} html
 * @param {L.Point} at The owner's pixel.
 * @param {L.Bounds} box
 */
function labelMarker({ x, y }, html, at, box) {
  const iconAnchor = at.subtract(box.getTopLeft());
  const icon = L.divIcon({ html, className: 'name', iconSize: box.getSize(), iconAnchor });
  return L.marker([y, x], { icon, interactive: false, keyboard: false });
}

/**
 * Where a point's label could go, the best place first.
 * @param {Dot} dot
 * @param {L.Point} at
 * @param {number} halfWidth
 */
function boxesForPoint(dot, at, halfWidth) {
  const route = L.point(Math.cos(dot.heading), -Math.sin(dot.heading));
  const awayFromRoute = SIDES.toSorted((a, b) => (a[0] - b[0]) * route.x + (a[1] - b[1]) * route.y);
  const gapBeyondDot = (dot.repels ? 1.3 : 1) * dot.radius + 4;
  return boxesAround(at, halfWidth, awayFromRoute, [gapBeyondDot, GAP_BEYOND_PIN]);
}

/**
 * @param {L.Point} at
 * @param {number} halfWidth
 * @param {number[][]} sides
 * @param {number[]} gaps
 */
function boxesAround(at, halfWidth, sides, gaps) {
  return gaps.flatMap(gap =>
    sides.map(([x, y]) => {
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
