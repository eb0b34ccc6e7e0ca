/** How many pixels the pointer may miss a link's vertex by. */
const VERTEX_TOLERANCE = 10;

/** The pace of a link that is drawn, or of a dropped file that has none. */
export const USUAL_PACE = { crossings: 1, roads: 0.2 };

/**
 * @param {string | undefined} role
 * @returns {role is LinkRole}
 */
export function isLinkRole(role) {
  return role === 'crossings' || role === 'roads';
}

/**
 * @param {Geometry} geometry
 * @param {(vertex: Point) => Point} move
 * @returns {Geometry}
 */
function mapVertices(geometry, move) {
  const { coordinates = [], geometries } = geometry;
  if (geometries) return { ...geometry, geometries: geometries.map(part => mapVertices(part, move)) };
  /** @type {(nested: Coordinates) => Coordinates} */
  const map = nested =>
    typeof nested[0] === 'number'
      ? move(/** @type {Point} */ (nested))
      : /** @type {Coordinates[]} */ (nested).map(map);
  return { ...geometry, coordinates: map(coordinates) };
}

/** @param {Geometry} geometry */
export function verticesOf(geometry) {
  /** @type {Point[]} */ const vertices = [];
  mapVertices(geometry, vertex => {
    vertices.push(vertex);
    return vertex;
  });
  return vertices;
}

/**
 * Takes hold of a link's vertex at a pixel or, if there is none, of the whole link.
 * @param {import('./map.js').SiteMap} siteMap
 * @param {Geometry} shape
 * @param {L.Point} [start]
 * @returns {(offset: L.Point) => Geometry} The shape, after a move by so many pixels.
 */
export function grip(siteMap, shape, start) {
  const { map } = siteMap;
  const pixelOf = (/** @type {Point} */ vertex) => map.latLngToContainerPoint(siteMap.fromUser(vertex));
  const miss = (/** @type {Point} */ vertex) => start?.distanceTo(pixelOf(vertex)) ?? Infinity;
  const near = verticesOf(shape).filter(vertex => miss(vertex) < VERTEX_TOLERANCE);
  const held = near.sort((a, b) => miss(a) - miss(b)).at(0);
  return offset =>
    mapVertices(shape, vertex => {
      const stays = held && (vertex[0] !== held[0] || vertex[1] !== held[1]);
      return stays ? vertex : siteMap.toUser(map.containerPointToLatLng(pixelOf(vertex).add(offset)));
    });
}
