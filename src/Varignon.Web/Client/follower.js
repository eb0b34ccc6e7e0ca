import { ask } from './api.js';
import { find } from './dom.js';

/** Bands that come faster than this, in milliseconds, follow a drag. Slower ones wait until it rests. */
const QUICK_BANDS = 45;

/** Keeps the view on the latest problem, with one request under way at a time. */
export class Follower {
  /** Warnings from reading the user's files. @type {string[]} */ warnings = [];
  /** Told when a new scene is on the map. */ onScene = () => {};
  /** @type {Problem | undefined} */ #wanted;
  #busy = false;
  #refit = false;
  /** Whether the request under way is slow enough to be called off for a newer problem. */ #slow = false;
  #quickBands = false;
  #request = new AbortController();
  #id = '';
  #view;
  #complain;

  /**
   * @param {import('./view.js').View} view
   * @param {(error: string | undefined) => void} complain
   */
  constructor(view, complain) {
    this.#view = view;
    this.#complain = complain;
    find('stop', HTMLButtonElement).onclick = () => ask('stop', { id: this.#id }, new FormData());
  }

  /** Makes the next scene fill the map. */
  reset() {
    this.#request.abort();
    this.#refit = true;
    this.#quickBands = false;
  }

  /** @param {Problem} problem */
  async follow(problem) {
    this.#wanted = problem;
    if (this.#slow) this.#request.abort();
    if (this.#busy) return;
    this.#setBusy(true);
    try {
      for (let next; (next = this.#wanted);) {
        this.#wanted = undefined;
        this.#request = new AbortController();
        if (await this.#solve(next) && (this.#quickBands || !this.#wanted)) await this.#shade(next);
      }
    } finally {
      this.#setBusy(false);
    }
  }

  /** @param {boolean} busy */
  #setBusy(busy) {
    this.#busy = busy;
    find('answer', HTMLElement).ariaBusy = String(busy);
  }

  /** @param {Problem} problem */
  async #solve(problem) {
    const { signal } = this.#request, banner = find('progress', HTMLElement);
    this.#slow = false;
    this.#id = crypto.randomUUID();
    const reply = await ask('solve', { id: this.#id }, problem, {
      signal,
      onReply: ({ progress, scene }) => {
        this.#slow = true;
        if (scene) this.#show(scene, false);
        if (this.#wanted) this.#request.abort();
        find('search', HTMLElement).textContent = progress ?? '';
        banner.hidden = false;
      },
    });
    banner.hidden = true;
    if (signal.aborted) return false;
    this.#complain(reply.error);
    if (reply.scene) this.#show(reply.scene, this.#quickBands && Boolean(reply.hasBands));
    return reply.hasBands;
  }

  /**
   * @param {Scene} scene
   * @param {boolean} keepBands Whether the old bands may stay for the moment that the new ones take.
   */
  #show(scene, keepBands) {
    if (!keepBands) this.#view.siteMap.shade(undefined);
    this.#view.show(scene, this.#refit);
    this.#view.warn(this.warnings);
    this.#refit = false;
    this.onScene();
  }

  /** @param {Problem} problem */
  async #shade(problem) {
    const started = performance.now();
    this.#slow = !this.#quickBands;
    const overdue = setTimeout(() => {
      this.#slow = true;
      this.#view.siteMap.shade(undefined);
      if (this.#wanted) this.#request.abort();
    }, 2 * QUICK_BANDS);
    const { overlay, error } = await ask('bands', {}, problem, { signal: this.#request.signal });
    clearTimeout(overdue);
    this.#quickBands = Boolean(overlay) && performance.now() - started < QUICK_BANDS;
    this.#view.siteMap.shade(overlay);
    this.#view.warn([...this.warnings, ...overlay?.notes ?? [], ...(error ? [error] : [])]);
  }
}
