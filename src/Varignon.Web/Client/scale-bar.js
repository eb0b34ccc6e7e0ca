import { lengthText, make } from './dom.js';
import { scaleFactorAt } from './mercator.js';

const LONGEST_BAR = 140;

/** A bar of a round length, true at the map's centre. */
export class ScaleBar {
  element = make('div', { className: 'scale' });

  /**
   * @param {L.Map} map
   * @param {Frame} frame
   */
  update(map, { bounds: [, south, , north], degrees, scale, unit }) {
    const correction = degrees ? scaleFactorAt((south + north) / 2) / scaleFactorAt(map.getCenter().lat) : 1;
    const lengthPerPixel = (scale * correction) / 2 ** map.getZoom();
    const longest = LONGEST_BAR * lengthPerPixel;
    const power = 10 ** Math.floor(Math.log10(longest));
    const length = power * ([5, 2].find(step => step * power <= longest) ?? 1);
    this.element.textContent = lengthText(length, unit);
    this.element.style.width = `${length / lengthPerPixel}px`;
  }
}
