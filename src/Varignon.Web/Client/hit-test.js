import { corners } from './paint.js';

/** How many pixels a click may miss a line by. */
const LINE_TOLERANCE = 6;

/** @type {(ShapeRole | LinkRole)[]} */
const CHOOSABLE_ROLES = ['barriers', 'forbidden', 'within', 'crossings', 'roads'];

/**
 * The problem's topmost shape at a pixel.
 * @param {import('./map.js').SiteMap} siteMap
 * @param {L.Point} pixel
 * @param {(role: string, index: number | undefined) => boolean} counts Which shapes to look among.
 * @returns {Choice | undefined}
 */
export function shapeAt(siteMap, pixel, counts = () => true) {
  for (const { key, style, figures } of siteMap.scene?.layers.toReversed() ?? []) {
    const role = CHOOSABLE_ROLES.find(one => one === key);
    if (!role) continue;
    const filled = Boolean(style.fill) && key !== 'within';
    const hit = figures.findLast(({ paths, index }) => {
      if (!counts(role, index)) return false;
      const inPixels = paths.map(path => corners(path).map(([x, y]) => siteMap.pixel({ x, y })));
      return touches(inPixels, filled, pixel);
    });
    if (hit?.index !== undefined) return { role, index: hit.index };
  }
  return undefined;
}

/**
 * Whether a pixel is near one of the paths or, by the even-odd rule, inside filled ones.
 * @param {L.Point[][]} paths
 * @param {boolean} filled
 * @param {L.Point} at
 */
function touches(paths, filled, at) {
  let inside = false;
  for (const path of paths) {
    for (let k = 1; k < path.length; k++) {
      const [a, b] = [path[k - 1], path[k]];
      if (L.LineUtil.pointToSegmentDistance(at, a, b) < LINE_TOLERANCE) return true;
      const straddles = a.y > at.y !== b.y > at.y;
      const crossingX = a.x + ((at.y - a.y) * (b.x - a.x)) / (b.y - a.y);
      if (straddles && at.x < crossingX) inside = !inside;
    }
  }
  return filled && inside;
}
