import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fact, HOSTILE, inBrowser, ROOT, scratch, varignon } from './harness.js';
import { address, cost, press, settled, solving } from './steps.js';

/** @typedef {import('playwright-core').Page} Page */

/**
 * @param {Page} page
 * @param {string} name
 * @param {string} content
 */
async function upload(page, name, content) {
  await settled(page);
  await page.locator('#picker').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  await page.getByRole('dialog').waitFor();
}

/**
 * Has GDAL save the depot example's towns or lakes in another format.
 * @param {string} name
 * @param {'towns.csv' | 'lakes.geojson'} source
 * @param {...string} options
 */
function converted(name, source, ...options) {
  const columns = ['X_POSSIBLE_NAMES=lon', 'Y_POSSIBLE_NAMES=lat', 'AUTODETECT_TYPE=YES'].flatMap(one => ['-oo', one]);
  const table = source === 'towns.csv' ? [...columns, '-a_srs', 'EPSG:4326'] : [];
  execFileSync('ogr2ogr', [join(scratch, name), join(ROOT, 'examples/depot', source), ...table, ...options], {
    stdio: 'pipe',
  });
  return join(scratch, name);
}

/** @param {Page} page */
async function opensAsTheDepot(page) {
  await solving(page, () => press(page, 'Open'));
  const summary = varignon(
    'solve',
    '--demand',
    'examples/depot/towns.csv',
    '--weight',
    'population',
    '--barriers',
    'examples/depot/lakes.geojson',
    '--json',
  );
  assert.equal(Number((await fact(page, 'cost')).replace(/\D/g, '')), Math.round(JSON.parse(summary).value / 1000));
}

inBrowser('An uploaded CSV is solved, and its hostile name stays text', address, async page => {
  await upload(page, 'towns.csv', `name,x,y,population\n"${HOSTILE.replaceAll('"', '""')}",3,4,9\nFarm,0,0,1\n`);
  await solving(page, () => press(page, 'Open'));
  assert.equal(await fact(page, 'Where'), '(3, 4)');
  assert.equal(await page.getByRole('rowheader').last().innerText(), HOSTILE);
  assert.equal(await page.locator('img').count(), 0);
});

inBrowser('A bad CSV gets the words of the command line', address, async page => {
  const content = 'x,y,weight\n0,0,1\n1,1,n/a\n';
  await upload(page, 'bad.csv', content);
  await press(page, 'Open');
  const shown = await page.locator('#files-error:not(:empty)').innerText();
  assert.match(shown, /^bad\.csv, line 3: /);
  writeFileSync(join(scratch, 'bad.csv'), content);
  assert.throws(
    () => varignon('solve', '--demand', join(scratch, 'bad.csv'), '--weight', 'weight'),
    error => String(error).includes(shown),
  );
});

inBrowser('A problem file opens with its companions, and all downloads agree with it', address, async page => {
  const folder = join(ROOT, 'examples/depot');
  const names = readdirSync(folder).filter(name => /^(problem|towns|lakes|reserve)\./.test(name));
  await solving(page, () => page.locator('#picker').setInputFiles(names.map(name => join(folder, name))));
  const where = await fact(page, 'Where');
  const saved = (/** @type {string} */ name) => readFileSync(join(scratch, name), 'utf8');
  for (const label of ['Report', 'Picture', 'Sites and routes', 'Problem file']) {
    await press(page, 'Download');
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: label }).click(),
    ]);
    await file.saveAs(join(scratch, file.suggestedFilename()));
  }
  const texts = [saved('report.html'), saved('map.svg'), varignon('solve', join(scratch, 'problem.json'))];
  for (const text of texts) assert.ok(text.includes(where));
  assert.equal(JSON.parse(saved('result.geojson')).features.length, 17);
});

inBrowser('A workbook and a zipped Shapefile open together', address, async page => {
  await settled(page);
  await page
    .locator('#picker')
    .setInputFiles([converted('towns.xlsx', 'towns.csv'), converted('lakes.shp.zip', 'lakes.geojson')]);
  await opensAsTheDepot(page);
});

inBrowser('A Shapefile opens with its parts', address, async page => {
  await settled(page);
  const stem = converted('towns.shp', 'towns.csv').slice(0, -3);
  await page
    .locator('#picker')
    .setInputFiles([
      ...['shp', 'shx', 'dbf', 'prj'].map(ending => stem + ending),
      converted('lakes.kml', 'lakes.geojson'),
    ]);
  await opensAsTheDepot(page);
});

inBrowser('Two layers of one GeoPackage take two roles', address, async page => {
  await settled(page);
  converted('map.gpkg', 'towns.csv', '-nln', 'towns');
  converted('map.gpkg', 'lakes.geojson', '-nln', 'lakes', '-update');
  await page.locator('#picker').setInputFiles(converted('map.gpkg', 'lakes.geojson', '-nln', 'ponds', '-update'));
  await press(page, 'Use another layer too');
  await press(page, 'Open');
  await page.getByText('map.gpkg has 3 layers: lakes, ponds').waitFor();
  await page.getByLabel('Layer of map.gpkg').last().fill('lakes');
  await opensAsTheDepot(page);
});

inBrowser('The chosen layer of a drawing joins the problem that is open', address, async page => {
  await upload(page, 'rooms.csv', 'x,y\n-3,0\n3,0\n');
  await solving(page, () => press(page, 'Open'));
  const line = (/** @type {string} */ layer, /** @type {number} */ top) => [
    0,
    'LINE',
    8,
    layer,
    10,
    0,
    20,
    -9,
    11,
    0,
    21,
    top,
  ];
  await upload(
    page,
    'plan.dxf',
    [0, 'SECTION', 2, 'ENTITIES', ...line('A-WALL', 4), ...line('GRID', 50), 0, 'ENDSEC', 0, 'EOF', ''].join('\n'),
  );
  assert.match(await page.locator('#files-error').innerText(), /^plan\.dxf has 2 layers/);
  await page.getByLabel('Layer of plan.dxf').fill('*WALL*');
  await solving(page, () => page.keyboard.press('Enter'));
  assert.equal(await cost(page), 10);
});
