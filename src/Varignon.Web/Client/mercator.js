// Mercator's projection with both axes in degrees, as Pictures/DisplayProjection.cs draws longitude and latitude.

const RADIANS_PER_DEGREE = Math.PI / 180;

/** @param {number} latitude */
export function mercatorY(latitude) {
  return Math.asinh(Math.tan(latitude * RADIANS_PER_DEGREE)) / RADIANS_PER_DEGREE;
}

/** @param {number} y */
export function latitudeAt(y) {
  return Math.atan(Math.sinh(y * RADIANS_PER_DEGREE)) / RADIANS_PER_DEGREE;
}

/**
 * How many times longer things are drawn here than on the equator.
 * @param {number} y
 */
export function scaleFactorAt(y) {
  return Math.cosh(y * RADIANS_PER_DEGREE);
}
