import { isLinkRole } from './links.js';

const MOST_STEPS = 200;

/** The problem and its earlier states. An edit makes a new problem that shares what it leaves alone. */
export class ProblemHistory {
  /** @type {Problem[]} */ #states = [];
  #at = -1;
  /** @type {unknown} */ #gesture;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  get problem() {
    return this.#states[this.#at];
  }
  get canUndo() {
    return this.#at > 0;
  }
  get canRedo() {
    return this.#at < this.#states.length - 1;
  }

  /**
   * @param {Problem} problem
   * @param {unknown} [gesture] Edits in a row with the same one, such as those of a drag, are undone together.
   */
  replace(problem, gesture) {
    const kept = gesture && gesture === this.#gesture ? this.#at : this.#at + 1;
    this.#states = [...this.#states.slice(0, kept), problem].slice(-MOST_STEPS);
    this.#at = this.#states.length - 1;
    this.#gesture = gesture;
    this.#onChange();
  }

  /** @param {-1 | 1} direction */
  step(direction) {
    if (!(direction < 0 ? this.canUndo : this.canRedo)) return;
    this.#at += direction;
    this.#gesture = undefined;
    this.#onChange();
  }

  /**
   * @param {Partial<Problem>} fields
   * @param {unknown} [gesture]
   */
  set(fields, gesture) {
    this.replace({ ...this.problem, ...fields }, gesture);
  }

  /**
   * @param {number} index
   * @param {Partial<DemandPoint>} fields
   * @param {unknown} [gesture]
   */
  setPoint(index, fields, gesture) {
    const { demand } = this.problem;
    this.set({ demand: demand.with(index, { ...demand[index], ...fields }) }, gesture);
  }

  /**
   * @param {number} index
   * @param {Partial<Candidate>} fields
   * @param {unknown} [gesture]
   */
  setCandidate(index, fields, gesture) {
    const { candidates = [] } = this.problem;
    this.set({ candidates: candidates.with(index, { ...candidates[index], ...fields }) }, gesture);
  }

  /** @param {Point} at */
  addCandidate(at) {
    const { candidates = [] } = this.problem;
    this.set({ candidates: [...candidates, { at, name: `Candidate ${candidates.length + 1}` }] });
  }

  /**
   * The demand point or the candidate that is chosen, if one is.
   * @param {Choice | undefined} choice
   */
  pointOf(choice) {
    if (choice?.role !== 'demand' && choice?.role !== 'candidates') return undefined;
    return this.problem[choice.role]?.[choice.index];
  }

  /**
   * @param {Choice} choice A demand point or a candidate.
   * @param {{ at?: Point, name?: string }} fields
   * @param {unknown} [gesture]
   */
  setChosen({ role, index }, fields, gesture) {
    if (role === 'demand') this.setPoint(index, fields, gesture);
    else if (role === 'candidates') this.setCandidate(index, fields, gesture);
  }

  /**
   * A new point gets the median weight, so that it matters among towns as among machines.
   * @param {Point} at
   */
  addPoint(at) {
    const { demand, criteria } = this.problem;
    const medianWeight = (/** @type {number[]} */ weights) => {
      const positive = weights.filter(weight => weight > 0).sort((a, b) => a - b);
      return positive[positive.length >> 1] ?? 1;
    };
    const weight = medianWeight(demand.map(point => point.weight ?? 1));
    this.set({
      demand: [...demand, { at, name: `Point ${demand.length + 1}`, weight }],
      criteria: criteria?.map(criterion => ({
        ...criterion,
        weights: [...criterion.weights, medianWeight(criterion.weights)],
      })),
    });
  }

  /**
   * The crossing or the road that is chosen, if one is.
   * @param {Choice | undefined} choice
   */
  linkOf(choice) {
    return choice && isLinkRole(choice.role) ? this.problem[choice.role]?.[choice.index] : undefined;
  }

  /**
   * @param {Choice} choice A crossing or a road.
   * @param {Partial<Link>} fields
   * @param {unknown} [gesture]
   */
  setLink({ role, index }, fields, gesture) {
    const links = isLinkRole(role) ? this.problem[role] : undefined;
    if (links) this.set({ [role]: links.with(index, { ...links[index], ...fields }) }, gesture);
  }

  /**
   * @param {ShapeRole | LinkRole} role
   * @param {object} shape
   */
  addShape(role, shape) {
    this.set({ [role]: [...(this.problem[role] ?? []), shape] });
  }

  /** @param {Choice} choice */
  remove({ role, index }) {
    const { criteria } = this.problem;
    const rest = this.problem[role]?.toSpliced(index, 1);
    this.set({
      // Without its last candidate, the problem is one in the open plane again.
      [role]: role === 'candidates' && rest?.length === 0 ? undefined : rest,
      criteria:
        role === 'demand'
          ? criteria?.map(criterion => ({ ...criterion, weights: criterion.weights.toSpliced(index, 1) }))
          : criteria,
    });
  }
}
