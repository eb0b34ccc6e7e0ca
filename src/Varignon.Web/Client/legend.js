import { make, svgElement } from './dom.js';

/** The map's legend. Each entry is a button that hides or shows its layer. */
export class Legend {
  element = make('div', {
    className: 'legend',
    role: 'group',
    ariaLabel: 'Legend. Each entry hides or shows its layer.',
  });
  /** The keys that the reader has switched off. @type {Set<string>} */
  #hidden = new Set();
  #onToggle;

  /** @param {() => void} onToggle */
  constructor(onToggle) {
    this.#onToggle = onToggle;
  }

  /** @param {string} key */
  shows(key) {
    return !this.#hidden.has(key);
  }

  /** @param {LegendEntry[]} entries */
  list(entries) {
    this.element.replaceChildren(...entries.map((entry, index) => this.#button(entry, index)));
  }

  /**
   * @param {LegendEntry} entry
   * @param {number} index
   */
  #button({ key, swatch, text }, index) {
    const onclick = () => {
      if (!this.#hidden.delete(key)) this.#hidden.add(key);
      this.#onToggle();

      // The buttons have been made anew.
      this.element.querySelectorAll('button')[index].focus();
    };
    const symbol = svgElement(swatch, [-12, -10, 24, 20]);
    return make('button', { ariaPressed: String(this.shows(key)), onclick }, symbol, text);
  }
}
