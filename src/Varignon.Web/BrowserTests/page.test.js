import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fact, inBrowser, middle, scratch, serve, varignon, whereIs } from './harness.js';
import { address, cost, press, settled, solving } from './steps.js';

inBrowser('Every example opens and is proved', address, async page => {
  const byExample = {
    blocks: 'Equally good sites',
    neighbours: 'Repelling point',
    river: 'Efficient sites',
    factory: 'The facility',
    depots: 'Service area',
    clinics: 'How full a site is',
    circle: 'Within 1%',
  };
  for (const [example, shown] of Object.entries(byExample)) {
    await solving(page, () => page.getByLabel('Example').selectOption(example));
    assert.match(await page.locator('.verdict').innerText(), /Proved/);
    assert.ok((await page.locator('.legend').innerText()).includes(shown), example);
  }
});

inBrowser('The site follows a dragged point, and one undo takes the whole drag back', address, async page => {
  await settled(page);
  const before = await fact(page, 'Where');
  const site = await middle(page.locator('.site'));
  const [x, y] = await whereIs(page, 'Dunmere');
  await page.mouse.move(x, y);
  await page.mouse.down();
  await solving(page, () => page.mouse.move(x - 150, y - 200, { steps: 8 }));
  await page.mouse.up();
  assert.notDeepEqual(await middle(page.locator('.site')), site);
  const [movedX, movedY] = await whereIs(page, 'Dunmere');
  assert.ok(Math.hypot(movedX - x + 150, movedY - y + 200) < 3);
  await solving(page, () => press(page, 'Undo'));
  assert.equal(await fact(page, 'Where'), before);
});

inBrowser(
  'A point in longitude and latitude lands where it is dragged',
  () => serve('examples/depot/problem.json'),
  async page => {
    await settled(page);
    const [x, y] = await whereIs(page, 'Alderby');
    await page.mouse.move(x, y);
    await page.mouse.down();
    await solving(page, () => page.mouse.move(x + 20, y + 300, { steps: 3 }));
    await page.mouse.up();
    const [movedX, movedY] = await whereIs(page, 'Alderby');
    assert.ok(Math.hypot(movedX - x - 20, movedY - y - 300) < 3);
  },
);

inBrowser('A drawn wall raises the cost, and deleting it brings that back', address, async page => {
  await settled(page);
  const before = await cost(page);
  const [x, y] = await whereIs(page, 'Dunmere');
  await press(page, 'Wall');
  await page.mouse.click(x - 40, y - 150);
  await solving(page, () => page.mouse.dblclick(x - 40, y + 90));
  assert.ok((await cost(page)) > before);
  await page.mouse.click(x - 40, y - 60);
  await solving(page, () => press(page, 'Delete'));
  assert.equal(await cost(page), before);
});

inBrowser('Points are added, moved, weighted and deleted by keyboard', address, async page => {
  await solving(page, () => page.getByLabel('Example').selectOption('neighbours'));
  const before = await cost(page);
  const map = page.locator('#map');
  await page.getByRole('button', { name: 'Add point' }).press('Enter');
  await solving(page, () => map.press('Space'));
  const x = Number(await page.getByLabel('x', { exact: true }).inputValue());
  await solving(page, () => map.press('Shift+ArrowRight'));
  assert.ok(Number(await page.getByLabel('x', { exact: true }).inputValue()) > x);
  await solving(page, () => page.locator('#editor').getByLabel('Weight').fill('1000'));
  assert.equal(await page.getByRole('row', { name: 'Point 9' }).getByRole('cell').first().innerText(), '1,000');
  await solving(page, () => map.press('Delete'));
  assert.equal(await cost(page), before);
});

inBrowser('The settings give what the flags give', address, async page => {
  await solving(page, () => page.getByLabel('Objective').selectOption('center'));
  await solving(page, () => page.getByLabel('Metric').selectOption('linf'));
  const { value } = JSON.parse(
    varignon('solve', 'examples/circle/problem.json', '--objective', 'center', '--metric', 'linf', '--json'),
  );
  assert.equal(await cost(page), Number(value.toPrecision(6)));
});

inBrowser('Several sites each show their load', address, async page => {
  await solving(page, () => page.getByLabel('Example').selectOption('depots'));
  await solving(page, async () => {
    await page.getByRole('spinbutton', { name: 'Sites' }).fill('3');
    await page.keyboard.press('Enter');
  });
  assert.equal(await page.locator('.site').count(), 4);
  assert.equal(await page.locator('.loads li').count(), 4);
});

inBrowser('The probe prices a site, and says why it cannot', address, async page => {
  await settled(page);
  const [x, y] = await whereIs(page, 'Beacon');
  await press(page, 'Probe');
  await page.locator('#probe').getByText('inside a barrier').waitFor();
  await page.mouse.click(x, y);
  await page
    .locator('#probe')
    .getByText(/% more than the best/)
    .waitFor();
});

inBrowser(
  'A long solve shows its gap, and stopping it keeps the best so far',
  () => {
    const ks = Array.from({ length: 3000 }, (_, k) => k);
    const path = join(scratch, 'endless.json');
    const criteria = [0, 2, 4].map(turn => ({ weights: ks.map(k => 1 + Math.cos(k + turn)) }));
    writeFileSync(
      path,
      JSON.stringify({ tolerance: 1e-12, demand: ks.map(k => ({ at: [k * Math.cos(k), k * Math.sin(k)] })), criteria }),
    );
    return serve(path, '--threads', '1');
  },
  async page => {
    await page.getByText(/value .* bound .* gap/).waitFor();
    await page.getByRole('button', { name: 'Stop' }).click();
    assert.equal(await page.locator('.verdict').innerText(), 'Not proved');
  },
);

inBrowser(
  'The page fits a phone, and a tap chooses a point',
  address,
  async page => {
    await settled(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    await page.getByRole('button', { name: 'Dunmere' }).tap();
    await press(page, 'Done');
    await page.touchscreen.tap(...(await middle(page.locator('.ring'))));
    assert.equal(await page.locator('#editor').getByLabel('Name').inputValue(), 'Dunmere');
  },
  { viewport: { width: 360, height: 740 }, hasTouch: true },
);
