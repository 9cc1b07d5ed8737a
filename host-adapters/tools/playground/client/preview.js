import { byId, fill, make } from './dom.js';
import { asNode, paintHtml } from './paint.js';

const stage = byId('stage');
const notice = byId('remote');
let shown = { output: undefined, theme: undefined, scrollY: 0 };
let allowsRemote = false;

/**
 * Loads the output in a new frame, so that no script outlives its page. The old frame stays until the new one is shown,
 * so that the preview does not flicker.
 */
function load() {
  const frame = make('iframe', {
    title: 'Preview',
    sandbox: 'allow-scripts',
    src: allowsRemote ? '/frame?remote' : '/frame',
  });
  frame.addEventListener('load', () => frame.contentWindow?.postMessage(shown, '*'), { once: true });
  while (stage.children.length > 1) stage.lastChild.remove();
  stage.append(frame);
  notice.hidden = !allowsRemote;
}

function showNotice(text, action) {
  fill(notice.firstChild, text);
  fill(notice.lastChild, action);
  notice.hidden = false;
}

export function showOutput(changes) {
  if (Object.entries(changes).every(([key, value]) => shown[key] === value)) return;
  shown = { ...shown, ...changes };
  if (shown.output === undefined) return;
  fill(byId('html'), paintHtml(shown.output).map(asNode));
  load();
}

// A plugin's script can forge these messages, so they must control nothing that affects security.
addEventListener('message', ({ source, data }) => {
  if (source !== stage.lastChild?.contentWindow) return;
  if (data?.isShown && stage.children.length > 1) stage.firstChild.remove();
  if (typeof data?.scrollY === 'number') shown.scrollY = data.scrollY;
  if (!allowsRemote && String(data?.blocked).startsWith('https:'))
    showNotice('Content from other sites is not loaded.', 'Load it');
});

notice.lastChild.addEventListener('click', () => {
  allowsRemote = !allowsRemote;
  showNotice('Content from other sites is loaded.', 'Block it');
  load();
});
