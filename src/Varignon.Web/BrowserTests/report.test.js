import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fact, HOSTILE, inBrowser, middle, scratch, varignon, whereIs } from './harness.js';

/**
 * @param {string | object} problem An example's name, or a problem.
 * @param {string} output
 */
function reportOf(problem, output = 'report.html') {
  return () => {
    const path = typeof problem === 'string' ? `examples/${problem}/problem.json` : join(scratch, 'problem.json');
    if (typeof problem === 'object') writeFileSync(path, JSON.stringify(problem));
    varignon('solve', path, '--out', join(scratch, output));
    return pathToFileURL(join(scratch, output)).href;
  };
}

/**
 * Runs in the page: whether the colour of the 5% band is on the map, or is not.
 * @param {boolean} wanted
 */
function hasAmber(wanted) {
  return (
    wanted ===
    [...document.querySelectorAll('canvas')].some(canvas => {
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
      copy?.drawImage(canvas, 0, 0);
      return copy
        ?.getImageData(0, 0, canvas.width, canvas.height)
        .data.some((red, k, data) => k % 4 === 0 && red === 0xfb && data[k + 1] === 0xdc && data[k + 2] === 0x9c);
    })
  );
}

inBrowser(
  'The report says where, shades the bands and sorts its trips, offline',
  reportOf('depot'),
  async page => {
    assert.match(await fact(page, 'Where'), /^59\.949\d+ N, 15\.117\d+ E$/);
    await page.waitForFunction(hasAmber, true);
    await page.getByRole('button', { name: 'Within 5%' }).click();
    await page.waitForFunction(hasAmber, false);
    await page.getByRole('button', { name: 'Point', exact: true }).click();
    assert.equal(await page.getByRole('rowheader').first().innerText(), 'Alderby');
    await page.keyboard.press('Enter');
    assert.equal(await page.getByRole('rowheader').first().innerText(), 'Pike End');
  },
  { offline: true },
);

inBrowser(
  'The scale bar is true, and the keyboard pans',
  reportOf({
    unit: 'm',
    demand: [
      { at: [0, 0], name: 'West' },
      { at: [700, 0], name: 'East', weight: 2 },
    ],
  }),
  async page => {
    const [west] = await whereIs(page, 'West');
    const [east] = await whereIs(page, 'East');
    const bar = page.locator('.scale');
    const metres = parseFloat(await bar.innerText());
    const pixels = (await bar.boundingBox())?.width ?? 0;
    assert.ok(Math.abs(((east - west) * metres) / pixels - 700) < 2);
    await page.locator('#map').press('ArrowRight');
    await page.waitForFunction(
      before => (document.querySelector('.site')?.getBoundingClientRect().x ?? before) < before - 70,
      east,
    );
  },
);

inBrowser('Pointing at the front shows that site on the map', reportOf('river'), async page => {
  const chart = page.locator('.front svg');
  const [x, y] = await middle(chart);
  await page.mouse.move(x - 130, y - 100);
  const forResidents = await middle(page.locator('.ring'));
  assert.match(await page.locator('.reading').innerText(), /^Residents: [\d.]+ weighted km\nWorkers: /);
  await page.getByRole('slider').press('End');
  assert.notDeepEqual(await middle(page.locator('.ring')), forResidents);
});

inBrowser('The report colours the demand by its site, and gives the loads', reportOf('depots'), async page => {
  const colour = (/** @type {string} */ name) =>
    page
      .getByRole('rowheader', { name })
      .locator('i')
      .evaluate(mark => mark.style.background);
  const bars = await page.locator('.loads .bar').evaluateAll(all => all.map(bar => bar.style.background));
  assert.deepEqual([await colour('Maple'), await colour('Elm'), await colour('Alder')], bars);
  assert.equal(new Set(bars).size, 3);
  assert.match(await page.locator('.loads li').last().innerText(), /Existing site 3\s+27\.3%\s+3 points, weight 9/);
});

const hostile = {
  unit: HOSTILE,
  demand: [{ at: [0, 0], name: HOSTILE }, { at: [5, 2] }],
  criteria: [{ name: HOSTILE, weights: [1, 2] }, { weights: [2, 1] }],
};

inBrowser('A hostile name is shown as text in the report', reportOf(hostile), async page => {
  await page.mouse.move(...(await whereIs(page, HOSTILE)));
  assert.ok((await page.locator('.tip').innerText()).startsWith(HOSTILE));
  assert.ok((await page.locator('.front svg').textContent())?.includes(HOSTILE));
  assert.equal(await page.locator('img').count(), 0);
});

inBrowser('A hostile name is shown as text in the SVG', reportOf(hostile, 'map.svg'), async page => {
  assert.ok((await page.getByText(HOSTILE).count()) > 0);
  assert.equal(await page.locator('img, script, parsererror').count(), 0);
});

inBrowser(
  'The report fits a phone',
  reportOf('river'),
  async page => {
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.ok((await middle(page.locator('.site')))[0] < 360);
  },
  { viewport: { width: 360, height: 740 } },
);
