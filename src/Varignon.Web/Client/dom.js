/**
 * Makes an element. Strings become text, never markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[K]>>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`The document has no ${kind.name} #${id}.`);
}

/**
 * Wraps SVG that the server drew, in which it has escaped all text.
 * @param {string} markup
 * @param {number[]} box Left, top, width and height.
 */
export function svgElement(markup, box = [-14, -14, 28, 28]) {
  const svg = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
  const attributes = { viewBox: box.join(' '), width: box[2], height: box[3], 'aria-hidden': true };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, String(value));
  svg.innerHTML = markup;
  return svg;
}

const FEW_DIGITS = new Intl.NumberFormat('en', { maximumSignificantDigits: 4 });
const WHOLE = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });

/**
 * Four significant digits, but the whole part in full.
 * @param {number} value
 */
export function digits(value) {
  return (Math.abs(value) < 1000 ? FEW_DIGITS : WHOLE).format(value);
}

/**
 * @param {number} length
 * @param {string | undefined} unit
 */
export function lengthText(length, unit) {
  return unit === 'm' && length >= 1000 ? `${digits(length / 1000)} km` : `${digits(length)} ${unit ?? ''}`.trim();
}

/** @param {Dot} dot */
export function nameOf(dot) {
  return dot.name ?? `demand[${dot.index}]`;
}

/** @param {HTMLInputElement} input */
export function optionalNumber(input) {
  return input.value === '' ? undefined : input.valueAsNumber;
}

/**
 * A number in another unit, without the noise of the product's rounding.
 * @param {number | undefined} value
 * @param {number} factor
 */
export function scaled(value, factor) {
  return value === undefined || factor === 1 ? value : Number((value * factor).toPrecision(15));
}
