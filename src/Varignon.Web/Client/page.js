import { request, download } from './api.js';
import { find } from './dom.js';
import { Editor } from './editor.js';
import { FileDialog } from './files.js';
import { LiveSolver } from './live-solver.js';
import { ProblemHistory } from './history.js';
import { Probe } from './probe.js';
import { Question } from './question.js';
import { Tools } from './tools.js';
import { View } from './view.js';

const examples = find('example', HTMLSelectElement);
const metric = find('metric', HTMLSelectElement);
const undo = find('undo', HTMLButtonElement);
const redo = find('redo', HTMLButtonElement);

/**
 * Where each state of the problem came from, so that undoing an opening brings back the view and the warnings too.
 * @type {WeakMap<Problem, Source>}
 */
const sources = new WeakMap();
/** @typedef {{ example: string, warnings: string[], metric: string | object }} Source */
/** @type {Source | undefined} */
let source;

const view = new View();
const edits = new ProblemHistory(onProblemChanged);
const solver = new LiveSolver(view, showError);
const editor = new Editor(view.siteMap, edits);
const probe = new Probe(view.siteMap, edits);
const tools = new Tools(view.siteMap, edits, editor, probe);
const question = new Question(view.siteMap, edits);
new FileDialog(
  () => ({ problem: edits.problem, own: !source?.example }),
  reply => openProblem(reply, ''),
);

solver.onScene = () => {
  editor.refresh();
  probe.refresh();
  question.refresh();
};
tools.onDrag = dragging => solver.setDragging(dragging);
view.onChoose = dot => {
  tools.select('move');
  editor.choose({ role: 'demand', index: dot.index });
  view.siteMap.highlight(dot, true);
  view.siteMap.surface.focus();
};
examples.onchange = () => openExample(examples.value);
metric.onchange = () => edits.set({ metric: metric.value || source?.metric });
undo.onclick = () => undoOrRedo(-1);
redo.onclick = () => undoOrRedo(1);
document.addEventListener('keydown', event => {
  const key = event.key.toLowerCase();
  const isShortcut = (event.ctrlKey || event.metaKey) && (key === 'z' || key === 'y');
  if (!isShortcut || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  undoOrRedo(key === 'y' || event.shiftKey ? 1 : -1);
});
for (const button of find('downloads', HTMLElement).querySelectorAll('button')) {
  button.onclick = async () => {
    if (button.ariaBusy) return;
    button.ariaBusy = 'true';
    const { error } = await download(button.value, edits.problem);
    button.ariaBusy = null;
    find('downloads', HTMLElement).hidePopover();
    if (error) showError(error);
  };
}

const given = await request('start', {});
if (given.problem || given.error) openProblem(given, '');
else await openExample('circle');

/** @param {string} example */
async function openExample(example) {
  openProblem(await request('start', { example }), example);
}

/**
 * @param {Reply} reply
 * @param {string} example Empty for the user's own problem.
 */
function openProblem({ problem, warnings = [], error }, example) {
  if (!problem) return showError(error);
  sources.set(problem, { example, warnings, metric: problem.metric });
  tools.select('move');
  edits.replace(problem);
}

/** @param {-1 | 1} direction */
function undoOrRedo(direction) {
  editor.choose(undefined);
  edits.step(direction);
}

function onProblemChanged() {
  const { problem } = edits;
  const own = sources.get(problem) ?? source;
  if (own) sources.set(problem, own);
  if (own !== source) solver.reset();
  source = own;
  solver.warnings = own?.warnings ?? [];
  examples.value = own?.example ?? '';
  metric.value = typeof problem.metric === 'string' ? problem.metric : '';
  find('own-metric', HTMLOptionElement).hidden = typeof own?.metric === 'string';
  question.refresh();
  undo.disabled = !edits.canUndo;
  redo.disabled = !edits.canRedo;
  editor.refresh();
  solver.follow(problem);
}

/** @param {string | undefined} error */
function showError(error) {
  find('error', HTMLElement).textContent = error ?? '';
}
