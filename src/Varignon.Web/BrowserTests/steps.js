import { readFileSync } from 'node:fs';
import { fact, serve } from './harness.js';

/** @typedef {import('playwright-core').Page} Page */

/** @type {Promise<string> | undefined} */
let shared;
export const address = () => (shared ??= serve());

/** @param {Page} page */
export function settled(page) {
  return page.locator('#answer[aria-busy=false]').waitFor();
}

/**
 * @param {Page} page
 * @param {string} name
 */
export function press(page, name) {
  return page.getByRole('button', { name, exact: true }).click();
}

/**
 * Does something that changes the problem, and waits for the answer.
 * @param {Page} page
 * @param {() => Promise<unknown>} action
 */
export async function solving(page, action) {
  await settled(page);
  await Promise.all([page.waitForRequest(/page\/solve/), action()]);
  await settled(page);
}

/**
 * @param {Page} page
 * @returns {Promise<Problem>}
 */
export async function saved(page) {
  await press(page, 'Download');
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByText('Problem file').first().click()]);
  return JSON.parse(readFileSync(await file.path(), 'utf8'));
}

export const cost = async (/** @type {Page} */ page) => parseFloat(await fact(page, 'cost'));
