import { find, optionalNumber, scaled } from './dom.js';

/** The settings that only one objective takes. */
const OBJECTIVE_OF = /** @type {const} */ ({ share: 'fewest', siteCost: 'median', capacity: 'median' });

/** @param {Problem} problem */
function hasSiteCosts({ siteCost, candidates = [] }) {
  return siteCost !== undefined || candidates.some(({ cost }) => cost !== undefined);
}

/** @param {Problem} problem */
function choosesCount(problem) {
  return problem.objective === 'fewest' || (problem.facilities === undefined && hasSiteCosts(problem));
}

/**
 * @param {HTMLInputElement} input
 * @param {boolean} shown
 */
function showField(input, shown) {
  /** @type {HTMLElement} */ (input.closest('label')).hidden = !shown;
}

/** The controls for what is asked: the objective, the number of sites, the range and the sites' terms. */
export class Question {
  #objective = find('objective', HTMLSelectElement);
  #facilities = find('facilities', HTMLInputElement);
  #freeCount = find('free-count', HTMLInputElement);
  #numbers = {
    range: find('range', HTMLInputElement),
    share: find('share', HTMLInputElement),
    siteCost: find('site-cost', HTMLInputElement),
    capacity: find('capacity', HTMLInputElement),
  };
  /** The text that each input was last given. @type {Map<HTMLInputElement, string>} */ #written = new Map();
  #siteMap;
  #history;

  /**
   * @param {import('./map.js').SiteMap} siteMap
   * @param {import('./history.js').ProblemHistory} history
   */
  constructor(siteMap, history) {
    this.#siteMap = siteMap;
    this.#history = history;
    const facilities = this.#facilities;
    this.#objective.onchange = () => this.#setObjective(this.#objective.value);
    facilities.onchange = () => facilities.reportValidity() && history.set({ facilities: facilities.valueAsNumber });
    this.#freeCount.onchange = () => history.set({ facilities: this.#freeCount.checked ? undefined : this.#count });
    for (const [key, input] of this.#fields) {
      input.onchange = () =>
        input.reportValidity() && history.set({ [key]: scaled(optionalNumber(input), this.#factor(key)) });
    }
  }

  /** Shows the problem's settings, in the scene's units. */
  refresh() {
    const { problem } = this.#history;
    const { scene } = this.#siteMap;
    const isFree = choosesCount(problem);
    this.#objective.value = problem.objective;
    this.#write(this.#facilities, isFree ? scene?.findings?.newSites : (problem.facilities ?? 1));
    this.#facilities.disabled = isFree;
    this.#freeCount.checked = isFree;
    showField(this.#freeCount, problem.objective === 'median' && hasSiteCosts(problem));
    for (const [key, input] of this.#fields) {
      this.#write(input, scaled(problem[key], 1 / this.#factor(key)));
      showField(input, key === 'range' || OBJECTIVE_OF[key] === problem.objective || problem[key] !== undefined);
    }
    const { length, cost } = scene?.units ?? {};
    find('range-unit', HTMLElement).textContent = length ? `, ${length}` : '';
    find('site-cost-unit', HTMLElement).textContent = cost ? `, ${cost}` : '';
  }

  get #fields() {
    return /** @type {['range' | keyof typeof OBJECTIVE_OF, HTMLInputElement][]} */ (Object.entries(this.#numbers));
  }

  /** The number of new sites that is asked for or, where it is free, was found. */
  get #count() {
    return this.#facilities.valueAsNumber || 1;
  }

  /**
   * What turns a number as it is shown into the problem's.
   * @param {'range' | keyof typeof OBJECTIVE_OF} key
   */
  #factor(key) {
    const divisor = this.#siteMap.scene?.units.divisor ?? 1;
    return { range: divisor, share: 0.01, siteCost: divisor, capacity: 1 }[key];
  }

  /**
   * An answer that arrives while the user types must not take the typing away.
   * @param {HTMLInputElement} input
   * @param {number | undefined} value
   */
  #write(input, value) {
    const text = String(value ?? '');
    if (input !== document.activeElement || text !== this.#written.get(input)) input.value = text;
    this.#written.set(input, text);
  }

  /**
   * Takes away the settings that the objective would refuse, and keeps the number of sites where it needs one.
   * @param {string} objective
   */
  #setObjective(objective) {
    const { problem } = this.#history;
    const refused = Object.entries(OBJECTIVE_OF).filter(([, taker]) => taker !== objective);
    const count = choosesCount(problem) ? this.#count : problem.facilities;
    this.#history.set({
      ...Object.fromEntries(refused.map(([key]) => [key, undefined])),
      objective,
      facilities: objective === 'fewest' ? undefined : count,
    });
    const needsRange = objective === 'cover' || objective === 'fewest';
    if (needsRange && problem.range === undefined) this.#numbers.range.focus();
  }
}
