import { request } from './api.js';
import { find, make } from './dom.js';
import { USUAL_PACE } from './links.js';

const ROLES = {
  demand: 'Demand',
  barriers: 'Barriers',
  crossings: 'Crossings: bridges, ferries, gates',
  roads: 'Roads',
  enclosure: 'Enclosure: travel stays inside',
  forbidden: 'No site inside',
  within: 'The site stays inside',
  existing: 'Existing sites',
  candidates: 'Candidates for new sites',
  problem: 'Problem file',
  companion: 'Used by another file',
  '': 'Leave out',
};

const WEIGHT_COLUMN = /^(weight|population|pop|demand)$/i;
const LAYERED = /\.(gpkg|dxf|xls[xmb]?|km[lz]|zip|shz)$/i;

/** One use of a file. A file with layers may have several. */
class FileUse {
  role = make('select', {}, ...Object.entries(ROLES).map(([value, text]) => new Option(text, value)));
  layer = make('input');
  /** Whether the role is the user's choice, and no guess. */ chosen = false;
  /** @type {FileFacts | undefined} */ facts;

  /** @param {File} file */
  constructor(file) {
    this.file = file;
    this.role.ariaLabel = `Role of ${file.name}`;
    this.layer.ariaLabel = `Layer of ${file.name}`;
    if (/\.xls/i.test(file.name)) this.layer.placeholder = 'Sheet, if there are several';
    else if (/\.dxf$/i.test(file.name)) this.layer.placeholder = 'Layers, such as *WALL*';
    else this.layer.placeholder = 'Layer, if there are several';
  }

  /** As a flag would name it. */
  get source() {
    const layer = this.layer.value.trim();
    const prefix = `${this.file.name}:`;
    if (!layer) return this.file.name;
    return layer.startsWith(prefix) ? layer : prefix + layer;
  }
}

/** Takes files that are dropped or picked, and asks what each one is. */
export class FileDialog {
  /** @type {FileUse[]} */ #uses = [];
  #dialog = find('files', HTMLDialogElement);
  #error = find('files-error', HTMLElement);
  #weight = find('files-weight', HTMLSelectElement);
  #keep = find('files-keep', HTMLInputElement);
  #paces = /** @type {LinkRole[]} */ (['crossings', 'roads']).map(role => ({
    role,
    input: find(`files-${role}-pace`, HTMLInputElement),
  }));
  #keepChosen = false;
  #inspection = new AbortController();
  #inspected = Promise.resolve();
  #current;
  #onOpen;

  /**
   * @param {() => { problem: Problem, own: boolean }} current
   *   The page's problem, and whether it is the user's and no example.
   * @param {(reply: Reply) => void} onOpen
   */
  constructor(current, onOpen) {
    this.#current = current;
    this.#onOpen = onOpen;
    const picker = find('picker', HTMLInputElement);
    find('open', HTMLButtonElement).onclick = find('files-more', HTMLButtonElement).onclick = () => picker.click();
    picker.onchange = () => {
      this.#add([...(picker.files ?? [])]);
      picker.value = '';
    };
    document.ondragover = event => event.preventDefault();
    document.ondrop = event => {
      event.preventDefault();
      this.#add([...(event.dataTransfer?.files ?? [])]);
    };
    this.#keep.onchange = () => {
      this.#keepChosen = true;
    };
    this.#dialog.onclose = () => {
      this.#keepChosen = false;
      for (const { input } of this.#paces) input.value = '';
    };
    find('files-cancel', HTMLButtonElement).onclick = () => this.#dialog.close();
    find('files-form', HTMLFormElement).onsubmit = event => {
      event.preventDefault();
      this.#open();
    };
  }

  /** @param {File[]} files */
  async #add(files) {
    if (files.length === 0) return;
    const fresh = !this.#dialog.open;
    const kept = fresh ? [] : this.#uses.filter(use => !files.some(file => file.name === use.file.name));
    this.#uses = [...kept, ...files.map(file => new FileUse(file))];
    this.#showRows();
    await this.#inspect();
    const oneProblem = this.#uses.every(({ facts }) => facts?.role === 'problem' || facts?.role === 'companion');
    if (fresh && this.#withRole('problem') && oneProblem) await this.#open();
    else if (!this.#dialog.open) this.#dialog.showModal();
  }

  #showRows() {
    find('files-list', HTMLElement).replaceChildren(...this.#uses.map(use => this.#row(use)));
  }

  /** @param {FileUse} use */
  #row(use) {
    use.layer.onchange = () => {
      this.#inspected = this.#inspect();
    };
    use.role.onchange = () => {
      use.chosen = true;
      this.#updateChoices();
    };
    const again = make('button', { type: 'button', onclick: () => this.#useAgain(use) }, 'Use another layer too');
    const layerControls = LAYERED.test(use.file.name) ? [use.layer, again] : [];
    return make('div', {}, make('b', {}, use.file.name), use.role, ...layerControls);
  }

  /** @param {FileUse} use */
  #useAgain(use) {
    const other = Object.assign(new FileUse(use.file), { chosen: true, facts: use.facts });
    other.role.value = this.#withRole('demand') ? 'barriers' : 'demand';
    this.#uses.splice(this.#uses.indexOf(use) + 1, 0, other);
    this.#showRows();
    this.#updateChoices();
    other.layer.focus();
  }

  /** Has the server look into the files, for their roles and columns. */
  async #inspect() {
    const uses = [...this.#uses];
    const form = this.#filesAsForm();
    for (const use of uses) form.append('inspect', use.source);
    this.#inspection.abort();
    this.#inspection = new AbortController();
    const { signal } = this.#inspection;
    this.#dialog.ariaBusy = 'true';
    const { files = [], error } = await request('inspect', {}, form, { signal });
    if (signal.aborted) return;
    uses.forEach((use, k) => {
      use.facts = files[k];
      if (use.facts && !use.chosen) use.role.value = use.facts.role;
    });
    this.#updateChoices();
    this.#error.textContent = error ?? uses.find(use => use.facts?.error && use.role.value)?.facts?.error ?? '';
    this.#dialog.ariaBusy = 'false';
  }

  /** @param {string} role */
  #withRole(role) {
    return this.#uses.find(use => use.role.value === role);
  }

  #updateChoices() {
    const columns = this.#withRole('demand')?.facts?.columns ?? [];
    const chosen = this.#weight.value;
    const options = columns.map(column => new Option(column, column));
    const guess = columns.find(column => WEIGHT_COLUMN.test(column)) ?? '';
    this.#weight.replaceChildren(new Option('None: all count the same', ''), ...options);
    this.#weight.value = columns.includes(chosen) ? chosen : guess;
    this.#weight.disabled = !this.#withRole('demand');
    this.#keep.disabled = Boolean(this.#withRole('problem'));
    for (const { role, input } of this.#paces) {
      const use = this.#withRole(role);
      const column = use?.facts?.columns.find(name => name.toLowerCase() === 'pace');
      input.placeholder = column ?? String(USUAL_PACE[role]);
      /** @type {HTMLElement} */ (input.closest('label')).hidden = !use;
    }

    // Barriers alone are meant for the problem at hand, and so is anything that joins the user's own.
    if (!this.#keepChosen) this.#keep.checked = this.#current().own || !this.#withRole('demand');
  }

  #filesAsForm() {
    const form = new FormData();
    for (const file of new Set(this.#uses.map(use => use.file))) form.append('file', file);
    return form;
  }

  async #open() {
    // Enter in a layer's field starts both, and the guess of its role must come first.
    await this.#inspected;
    const form = this.#filesAsForm();
    for (const { role, source } of this.#uses) {
      if (role.value) form.append(role.value, source);
    }
    form.append('weight', this.#weight.value);
    for (const { role, input } of this.#paces) form.append(`${role}-pace`, input.value.trim() || input.placeholder);
    form.append('crs', find('files-crs', HTMLInputElement).value.trim());
    if (this.#keep.checked) form.append('current', JSON.stringify(this.#current().problem));
    const reply = await request('open', {}, form);
    this.#error.textContent = reply.error ?? '';
    if (reply.problem) {
      this.#dialog.close();
      this.#onOpen(reply);
    } else if (!this.#dialog.open) {
      this.#dialog.showModal();
    }
  }
}
