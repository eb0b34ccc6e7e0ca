import { svgElement, make } from './dom.js';

const CHART_BOX = [0, 0, 320, 230];

/**
 * The front's charts, with a slider that does for the keyboard what pointing does.
 * @param {Front} front
 * @param {(site: EfficientSite) => void} onPoint Told which efficient site is pointed at.
 */
export function frontSection({ charts, options, compromise }, onPoint) {
  const reading = make('p', { className: 'reading' }, 'Point at the curve to see that site on the map.');
  const slider = make('input', {
    type: 'range',
    min: '0',
    max: String(options.length - 1),
    value: String(compromise),
    ariaLabel: 'Efficient site',
    oninput: () => choose(slider.valueAsNumber),
  });
  const plots = charts.map((chart, k) => {
    const plot = svgElement(`${chart}<circle class="cursor" r="8" cx="-99"/>`, CHART_BOX);
    plot.onpointermove = plot.onpointerdown = event => {
      const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(plot.getScreenCTM()?.inverse());
      const distances = options.map(({ pixels }) => Math.hypot(pixels[k][0] - x, pixels[k][1] - y));
      choose(distances.reduce((best, distance, index) => (distance < distances[best] ? index : best), 0));
    };
    return plot;
  });
  return make('section', { className: 'front' }, make('h2', {}, 'What each gain costs'), ...plots, slider, reading);

  /** @param {number} index */
  function choose(index) {
    const option = options[index];
    slider.valueAsNumber = index;
    reading.textContent = slider.ariaValueText = option.text;
    plots.forEach((plot, k) => {
      const [x, y] = option.pixels[k];
      const cursor = plot.querySelector('.cursor');
      cursor?.setAttribute('cx', String(x));
      cursor?.setAttribute('cy', String(y));
    });
    onPoint(option);
  }
}
