import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fact, inBrowser, middle, scratch, whereIs } from './harness.js';
import { address, press, saved, settled, solving } from './steps.js';

/** @typedef {import('playwright-core').Page} Page */

/** @param {Page} page */
const openClinics = page => solving(page, () => page.getByLabel('Example').selectOption('clinics'));
/** @param {Page} page */
const headline = page => page.locator('#answer h1').innerText();

/**
 * @param {Page} page
 * @param {string} name
 * @param {string} value
 */
function enter(page, name, value) {
  return solving(page, async () => {
    await page.locator('#question').getByRole('spinbutton', { name }).fill(value);
    await page.keyboard.press('Enter');
  });
}

inBrowser('The number of sites is free or fixed, and the problem file says which', address, async page => {
  await openClinics(page);
  assert.match(await headline(page), /The best number: \d sites/);
  assert.match(await page.locator('.loads li').first().innerText(), /% full.*load [\d,]+ of 4,500/s);
  assert.equal((await saved(page)).facilities, undefined);
  await solving(page, () => page.getByLabel('Best number').uncheck());
  await enter(page, 'Sites', '1');
  assert.equal(await headline(page), 'No sites can do this');
  await enter(page, 'Capacity', '');
  assert.equal(await headline(page), 'The best site');
  const { facilities, siteCost, capacity, candidates } = await saved(page);
  assert.deepEqual([facilities, siteCost, capacity, candidates?.length], [1, 9000, undefined, 8]);
});

inBrowser('The fewest sites cover the share, and one fewer does not', address, async page => {
  await openClinics(page);
  await solving(page, () => page.getByLabel('Objective').selectOption('fewest'));
  await enter(page, 'Share', '80');
  assert.ok(parseFloat(await fact(page, 'Within 6')) >= 80);
  const { share, facilities } = await saved(page);
  assert.deepEqual([share, facilities], [0.8, undefined]);
  const fewest = await page.locator('.site').count();
  await solving(page, () => page.getByLabel('Objective').selectOption('cover'));
  await enter(page, 'Sites', String(fewest - 1));
  assert.ok(parseFloat(await fact(page, 'Within 6')) < 80);
  assert.ok((await page.getByRole('img', { name: 'Out of reach' }).count()) > 0);
});

inBrowser('A refusal is shown until the problem is mended', address, async page => {
  await solving(page, () => page.getByLabel('Objective').selectOption('cover'));
  assert.match(await page.locator('#error').innerText(), /needs a range/);
  await enter(page, 'Range', '-1');
  assert.match(await page.locator('#error').innerText(), /range is -1/);
  await enter(page, 'Range', '5');
  assert.equal(await page.locator('#error').innerText(), '');
});

inBrowser('A candidate is placed, named, dragged and deleted', address, async page => {
  await settled(page);
  const before = await fact(page, 'Where');
  const [x, y] = await whereIs(page, 'Dunmere');
  await press(page, 'Add candidate');
  await solving(page, () => page.mouse.click(x, y - 40));
  await solving(page, () => page.locator('#editor').getByLabel('Name').fill('Yard'));
  assert.equal(await fact(page, 'Where'), 'Yard');
  await press(page, 'Move');
  await page.mouse.move(x, y - 40);
  await page.mouse.down();
  await solving(page, () => page.mouse.move(x + 10, y - 90));
  await solving(page, () => page.mouse.up());
  const [siteX, siteY] = await middle(page.locator('.site'));
  assert.ok(Math.hypot(siteX - x - 10, siteY - y + 90) < 3);
  await solving(page, () => press(page, 'Delete'));
  assert.equal(await fact(page, 'Where'), before);
});

inBrowser('Candidates come from a file', address, async page => {
  await solving(page, () => page.getByLabel('Example').selectOption('depots'));
  const path = join(scratch, 'plots.csv');
  writeFileSync(path, 'name,x,y\nNorth,8,15\nEast,18,3\nFar,60,60\n');
  await page.locator('#picker').setInputFiles(path);
  await page.getByLabel('Role of plots.csv').selectOption('candidates');
  await solving(page, () => press(page, 'Open'));
  assert.match(await page.locator('.loads').innerText(), /Site 1: North.*Site 2: East/s);
});

inBrowser('Several sites follow a drag, and are proved when it ends', address, async page => {
  await solving(page, () => page.getByLabel('Example').selectOption('depots'));
  const before = await fact(page, 'Total cost');
  const [x, y] = await whereIs(page, 'Oak');
  await page.mouse.move(x, y);
  await page.mouse.down();
  await solving(page, () => page.mouse.move(x + 60, y - 80));
  assert.notEqual(await fact(page, 'Total cost'), before);
  await solving(page, () => page.mouse.up());
  assert.equal(await page.locator('.verdict').innerText(), 'Proved optimal');
  assert.match(await page.locator('#answer').innerText(), /No two new sites cost ([\d.]+% )?less/);
});
