import { showCatalogue } from './catalogue.js';
import { byId, fill, latestPoster, selectTab, setUpTabs, showView, UNREACHABLE, warn } from './dom.js';
import { loadDraft, saveDraft } from './draft.js';
import { Editor } from './editor.js';
import { showForm } from './form.js';
import { markupPainter, paintHtml, paintJson } from './paint.js';
import { showOutput } from './preview.js';
import { showReport } from './report.js';

const TYPING_PAUSE = 150;
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
let project;
/** Only values that differ from the samples are stored, so that a changed example or data file still shows. */
let changes = {};
let paintMarkup = paintHtml;
let timer;
let events;

const editors = {
  page: new Editor(byId('page-panel'), 'Page', (text) => paintMarkup(text)),
  data: new Editor(byId('data-panel'), 'Data', paintJson),
  card: new Editor(byId('card-panel'), 'card.html', (text) => paintMarkup(text)),
};
const inputs = { ...editors, url: byId('url') };

const requestRender = latestPoster('/api/render', (result) => {
  for (const [name, editor] of Object.entries(editors))
    editor.mark(result.problems.filter(({ file }) => file === name));
  showReport(result, goTo);
  showOutput({ output: result.output });
});
const render = () => requestRender({ ...project.samples, ...changes });

function reveal(file) {
  showView(file === 'url' ? 'result' : 'write');
  if (file !== 'url') selectTab(byId(`${file}-tab`));
  return inputs[file];
}

function goTo(file, line, column) {
  reveal(file).focus(line, column);
}

function change(name, value, defaultValue) {
  if (value === defaultValue) delete changes[name];
  else changes[name] = value;
  if (project) saveDraft(project.project, changes);
}

const systemTheme = () => (prefersDark.matches ? 'dark' : 'light');

function showTheme() {
  const theme = ['light', 'dark'].includes(changes.theme) ? changes.theme : systemTheme();
  document.documentElement.dataset.theme = theme;
  fill(byId('theme'), theme === 'dark' ? 'Light mode' : 'Dark mode');
  showOutput({ theme });
}

function showDraft() {
  for (const [name, input] of Object.entries(inputs)) input.value = changes[name] ?? project.samples[name];
  showTheme();
  render();
}

async function loadProject() {
  const loaded = await (await fetch('/api/project')).json();
  if (loaded.project !== project?.project) changes = loadDraft(loaded.project);
  project = loaded;
  paintMarkup = markupPainter(project);
  showCatalogue(project.tags, (tag) => showForm(tag, paintMarkup, (text) => reveal('page').insert(text)));
  showDraft();
}

/**
 * Listens for the project's version, which the server sends on each connection and reload. A hidden tab disconnects,
 * because a browser allows only a few connections to one host.
 */
function listen() {
  events?.close();
  if (document.hidden) return;
  events = new EventSource('/api/events');
  events.onerror = () => warn(UNREACHABLE);
  events.onmessage = ({ data }) => (data === project?.version ? warn('') : loadProject().catch(events.onerror));
}

for (const [name, input] of Object.entries(inputs)) {
  (byId(`${name}-panel`) ?? input).addEventListener('input', () => {
    if (!project) return;
    change(name, input.value, project.samples[name]);
    clearTimeout(timer);
    timer = setTimeout(render, TYPING_PAUSE);
  });
}
for (const list of document.querySelectorAll('[role=tablist]')) setUpTabs(list);
for (const button of document.querySelectorAll('.views button')) button.onclick = () => showView(button.dataset.view);
byId('skip').onclick = () => goTo('page');
byId('theme').onclick = () => {
  change('theme', document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark', systemTheme());
  showTheme();
};
byId('reset').onclick = () => {
  if (!project || !confirm('Replace the page, the data and card.html with the samples?')) return;
  for (const name of Object.keys(inputs)) change(name);
  showDraft();
};
prefersDark.onchange = showTheme;
document.addEventListener('visibilitychange', listen);
showView('write');
showTheme();
listen();
