import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inBrowser, middle, scratch, serve, whereIs } from './harness.js';
import { cost, press, saved, settled, solving } from './steps.js';

/** @typedef {import('playwright-core').Page} Page */

/** West and East are 10 apart, with a river between them that ends at y = 6. North is on neither side. */
const RIVER = {
  demand: [
    { at: [0, 0], name: 'West', weight: 2 },
    { at: [10, 0], name: 'East', weight: 3 },
    { at: [5, 8], name: 'North', weight: 2 },
  ],
  barriers: ['POLYGON ((4 -9, 6 -9, 6 6, 4 6, 4 -9))'],
};

/**
 * @param {string} name
 * @param {object} content
 */
function file(name, content) {
  writeFileSync(join(scratch, name), JSON.stringify(content));
  return join(scratch, name);
}

/** @type {Promise<string> | undefined} */
let shared;
const river = () => (shared ??= serve(file('river.json', RIVER)));

/**
 * @param {Page} page
 * @returns {Promise<(x: number, y: number) => Point>} What turns a place into its pixel.
 */
async function pixels(page) {
  await settled(page);
  const [west, east] = [await whereIs(page, 'West'), await whereIs(page, 'East')];
  const zoom = (east[0] - west[0]) / 10;
  return (x, y) => [west[0] + zoom * x, west[1] - zoom * y];
}

/**
 * @param {Page} page
 * @param {string} tool
 * @param {Point} from
 * @param {Point} to
 */
async function draw(page, tool, from, to) {
  await press(page, tool);
  await page.mouse.click(...from);
  await solving(page, () => page.mouse.dblclick(...to));
}

/**
 * @param {Page} page
 * @param {Point} from
 * @param {Point} to
 */
function drag(page, from, to) {
  return solving(page, async () => {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 3 });
    await page.mouse.up();
  });
}

/** @param {Link | undefined} link */
const rounded = link => link?.shape.coordinates?.flat().map(value => Math.round(Number(value)));

inBrowser('A bridge that is drawn moves the site, and without it the site goes back', river, async page => {
  const at = await pixels(page);
  const site = () => middle(page.locator('.site'));
  const [before, costBefore] = [await site(), await cost(page)];
  await draw(page, 'Bridge', at(3.5, 1), at(6.5, 1));
  assert.ok((await site())[1] > before[1] + 50, 'The site follows the bridge south.');
  assert.ok((await cost(page)) < costBefore - 5);
  assert.equal(await page.locator('.name', { hasText: 'Flow' }).innerText(), 'Flow 2');
  await solving(page, () => page.getByRole('spinbutton', { name: 'Toll' }).fill('100'));
  assert.equal(await cost(page), costBefore);
  await solving(page, () => page.getByRole('spinbutton', { name: 'Toll' }).fill('0.5'));
  await solving(page, () => page.getByLabel('One-way, as drawn').check());
  await drag(page, at(5.5, 1), at(5.5, 3));
  await drag(page, at(3.5, 3), at(3, 2));
  await drag(page, at(6.5, 3), at(7, 3));
  const [bridge] = (await saved(page)).crossings ?? [];
  assert.deepEqual([bridge.toll, bridge.oneWay, rounded(bridge)], [0.5, true, [3, 2, 7, 3]]);
  await solving(page, () => press(page, 'Delete'));
  assert.deepEqual([await site(), await cost(page)], [before, costBefore]);
});

inBrowser('A road is drawn and given a pace, and a file of roads joins it with its own', river, async page => {
  const at = await pixels(page);
  await draw(page, 'Road', at(1, 1), at(9, 1));
  const fast = await cost(page);
  await solving(page, () => page.getByRole('spinbutton', { name: 'Pace' }).fill('0.5'));
  const slow = await cost(page);
  assert.ok(slow > fast);
  const geometry = {
    type: 'LineString',
    coordinates: [
      [5, 8],
      [10, 0],
    ],
  };
  await page
    .locator('#picker')
    .setInputFiles(file('roads.geojson', { type: 'Feature', properties: { pace: 0.1 }, geometry }));
  await page.locator('#files[open]').waitFor();
  assert.equal(await page.getByLabel('Role of roads.geojson').inputValue(), 'roads');
  await page.getByLabel('Coordinate system').fill('planar');
  await solving(page, () => press(page, 'Open'));
  assert.ok((await cost(page)) < slow);
  const { roads = [] } = await saved(page);
  assert.deepEqual(
    [roads.map(road => road.pace), rounded(roads[0])],
    [
      [0.5, 0.1],
      [1, 1, 9, 1],
    ],
  );
});
