import { request } from './api.js';
import { find } from './dom.js';

/** Bands that come faster than this, in milliseconds, follow a drag. Slower ones wait until it rests. */
const QUICK_BANDS_MS = 45;

/** Keeps the view on the latest problem, with one request under way at a time. */
export class LiveSolver {
  /** Warnings from reading the user's files. @type {string[]} */ warnings = [];
  /** Told when a new scene is on the map. */ onScene = () => {};
  /** @type {Problem | undefined} */ #pending;
  /** The problem whose answer on the map is only a quick one. @type {Problem | undefined} */ #drafted;
  #dragging = false;
  #busy = false;
  #refit = false;
  /** Whether the request under way is slow enough to be called off for a newer problem. */ #slow = false;
  #quickBands = false;
  #cancellation = new AbortController();
  #id = '';
  #view;
  #showError;

  /**
   * @param {import('./view.js').View} view
   * @param {(error: string | undefined) => void} showError
   */
  constructor(view, showError) {
    this.#view = view;
    this.#showError = showError;
    find('stop', HTMLButtonElement).onclick = () => request('stop', { id: this.#id }, new FormData());
  }

  /** Makes the next scene fill the map. */
  reset() {
    this.#cancellation.abort();
    this.#refit = true;
    this.#quickBands = false;
  }

  /**
   * During a drag, several sites get quick answers. The last of them is proved when it ends.
   * @param {boolean} dragging
   */
  setDragging(dragging) {
    this.#dragging = dragging;
    if (!dragging && !this.#busy && this.#drafted) this.follow(this.#drafted);
  }

  /** @param {Problem} problem */
  async follow(problem) {
    this.#pending = problem;
    if (this.#slow) this.#cancellation.abort();
    if (this.#busy) return;
    this.#setBusy(true);
    try {
      while (this.#pending) {
        const next = this.#pending;
        this.#pending = undefined;
        this.#cancellation = new AbortController();
        const hasBands = await this.#solve(next);
        if (hasBands && (this.#quickBands || !this.#pending)) await this.#fetchBands(next);
        if (!this.#dragging) this.#pending ??= this.#drafted;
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
    const { signal } = this.#cancellation;
    const banner = find('progress', HTMLElement);
    this.#slow = false;
    this.#id = crypto.randomUUID();
    const keepsDraft = this.#drafted !== undefined && !this.#refit;
    this.#drafted = undefined;
    const query = { id: this.#id, dragging: this.#dragging ? 1 : undefined };
    const reply = await request('solve', query, problem, {
      signal,
      onReply: ({ progress, scene }) => {
        this.#slow = true;
        if (scene && !keepsDraft) this.#show(scene, false);
        if (this.#pending) this.#cancellation.abort();
        find('search', HTMLElement).textContent = progress ?? '';
        banner.hidden = false;
      },
    });
    banner.hidden = true;
    if (signal.aborted) return false;
    if (reply.isDraft) this.#drafted = problem;
    this.#showError(reply.error);
    if (reply.scene) this.#show(reply.scene, this.#quickBands && Boolean(reply.hasBands));
    return reply.hasBands;
  }

  /**
   * @param {Scene} scene
   * @param {boolean} keepBands Whether the old bands may stay for the moment that the new ones take.
   */
  #show(scene, keepBands) {
    if (!keepBands) this.#view.siteMap.showBands(undefined);
    this.#view.show(scene, this.#refit);
    this.#view.showWarnings(this.warnings);
    this.#refit = false;
    this.onScene();
  }

  /** @param {Problem} problem */
  async #fetchBands(problem) {
    const started = performance.now();
    this.#slow = !this.#quickBands;
    const overdue = setTimeout(() => {
      this.#slow = true;
      this.#view.siteMap.showBands(undefined);
      if (this.#pending) this.#cancellation.abort();
    }, 2 * QUICK_BANDS_MS);
    const { overlay, error } = await request('bands', {}, problem, { signal: this.#cancellation.signal });
    clearTimeout(overdue);
    this.#quickBands = Boolean(overlay) && performance.now() - started < QUICK_BANDS_MS;
    this.#view.siteMap.showBands(overlay);
    this.#view.showWarnings([...this.warnings, ...(overlay?.notes ?? []), ...(error ? [error] : [])]);
  }
}
