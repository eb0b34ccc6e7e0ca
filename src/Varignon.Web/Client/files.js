import { ask } from './api.js';
import { find, make } from './dom.js';

const ROLES = {
  demand: 'Demand', barriers: 'Barriers', enclosure: 'Enclosure: travel stays inside', forbidden: 'No site inside', within: 'The site stays inside',
  problem: 'Problem file', companion: 'Used by another file', '': 'Leave out',
};

/** Takes files that are dropped or picked, and asks what each one is. */
export class FileDialog {
  /** @type {Map<string, { file: File, role: HTMLSelectElement, columns: string[], error?: string }>} */ #entries = new Map();
  #dialog = find('files', HTMLDialogElement);
  #error = find('files-error', HTMLElement);
  #weight = find('files-weight', HTMLSelectElement);
  #keep = find('files-keep', HTMLInputElement);
  #current;
  #onOpen;

  /**
   * @param {() => { problem: Problem, own: boolean }} current The page's problem, and whether it is the user's and no example.
   * @param {(reply: Reply) => void} onOpen
   */
  constructor(current, onOpen) {
    this.#current = current;
    this.#onOpen = onOpen;
    const picker = find('picker', HTMLInputElement);
    find('open', HTMLButtonElement).onclick = find('files-more', HTMLButtonElement).onclick = () => picker.click();
    picker.onchange = () => {
      this.#add([...picker.files ?? []]);
      picker.value = '';
    };
    document.ondragover = event => event.preventDefault();
    document.ondrop = event => {
      event.preventDefault();
      this.#add([...event.dataTransfer?.files ?? []]);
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
    if (fresh) this.#entries.clear();
    for (const file of files) this.#entries.set(file.name, { file, role: make('select'), columns: [] });
    const form = new FormData();
    for (const { file } of this.#entries.values()) form.append('file', file);
    const { files: facts = [], error } = await ask('inspect', {}, form);
    [...this.#entries.values()].forEach((entry, k) => {
      const { role = 'demand', columns = [], error: own } = facts[k] ?? {};
      Object.assign(entry, { columns, error: own });
      if (entry.role.length === 0) entry.role.append(...Object.entries(ROLES).map(([value, text]) => new Option(text, value)));
      if (files.includes(entry.file) || role === 'companion') entry.role.value = role;
      entry.role.onchange = () => this.#offerWeights();
    });

    // Barriers alone are meant for the problem at hand, and so is anything that joins the user's own.
    this.#keep.checked = this.#current().own || !this.#has('demand');
    find('files-list', HTMLElement).replaceChildren(...[...this.#entries.values()].map(({ file, role }) => make('label', {}, make('span', {}, file.name), role)));
    this.#offerWeights();
    this.#error.textContent = error ?? [...this.#entries.values()].find(entry => entry.error && entry.role.value !== 'companion')?.error ?? '';
    if (fresh && !error && this.#has('problem') && facts.every(({ role }) => role === 'problem' || role === 'companion')) await this.#open();
    else if (!this.#dialog.open) this.#dialog.showModal();
  }

  /** @param {string} role */
  #has(role) {
    return [...this.#entries.values()].find(entry => entry.role.value === role);
  }

  #offerWeights() {
    const columns = this.#has('demand')?.columns ?? [], chosen = this.#weight.value;
    this.#weight.replaceChildren(new Option('None: all count the same', ''), ...columns.map(column => new Option(column, column)));
    this.#weight.value = columns.find(column => column === chosen) ?? columns.find(column => /^(weight|population|pop|demand)$/i.test(column)) ?? '';
    this.#weight.disabled = !this.#has('demand');
    this.#keep.disabled = Boolean(this.#has('problem'));
  }

  async #open() {
    const form = new FormData();
    for (const { file, role } of this.#entries.values()) {
      if (role.value) form.append(role.value, file);
    }
    form.append('weight', this.#weight.value);
    form.append('crs', find('files-crs', HTMLInputElement).value.trim());
    if (this.#keep.checked) form.append('current', JSON.stringify(this.#current().problem));
    const reply = await ask('open', {}, form);
    this.#error.textContent = reply.error ?? '';
    if (reply.problem) {
      this.#dialog.close();
      this.#onOpen(reply);
    } else if (!this.#dialog.open) {
      this.#dialog.showModal();
    }
  }
}
