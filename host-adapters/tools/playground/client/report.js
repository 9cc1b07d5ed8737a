import { announce, byId, fill, make } from './dom.js';

const FILES = { page: 'Line', data: 'Data', card: 'card.html', url: 'Address' };
const duration = (milliseconds) => `${milliseconds.toFixed(milliseconds < 1 ? 2 : milliseconds < 100 ? 1 : 0)} ms`;

/** Creates a list row, which is a button if it links to a position in an editor. */
function row(kind, onclick, ...cells) {
  return make('li', {}, make(onclick ? 'button' : 'div', { class: `row ${kind}`, ...(onclick && { onclick }) }, cells));
}

function problemRow({ file, line, column, severity, message }, goTo) {
  const isEditable = Object.hasOwn(FILES, file);
  const place = `${isEditable ? FILES[file] : file}${line ? ` ${line}:${column}` : ''}`;
  return row(
    `problem ${severity}`,
    isEditable && (() => goTo(file, line, column)),
    make('span', { class: 'severity' }, severity),
    make('span', { class: 'message' }, message),
    make('span', { class: 'place' }, place),
  );
}

function callRow({ tag, line, column, count, milliseconds, failed }, longest, goTo) {
  const bar = make('span', { class: 'meter' });
  bar.style.width = `${(100 * milliseconds) / longest}%`;
  return row(
    failed ? 'call error' : 'call',
    line && (() => goTo('page', line, column)),
    make('span', { class: 'source' }, tag, count > 1 && ` ×${count}`, failed && ' failed'),
    make('span', { class: 'place' }, line ? `Line ${line}` : 'Nested'),
    make('span', {}, bar),
    make('span', { class: 'time' }, duration(milliseconds)),
  );
}

function showList(id, rows, ifEmpty, isTruncated) {
  const truncationNote = isTruncated && make('p', { class: 'empty' }, `Only the first ${rows.length} are listed.`);
  fill(byId(id), rows.length ? make('ol', {}, rows) : make('p', { class: 'empty' }, ifEmpty), truncationNote);
}

export function showReport({ problems, problemCount, calls, callCount, milliseconds }, goTo) {
  const longest = Math.max(...calls.map((call) => call.milliseconds));
  const listedCalls = calls.reduce((sum, { count }) => sum + count, 0);
  const problemRows = problems.map((problem) => problemRow(problem, goTo));
  const callRows = calls.map((call) => callRow(call, longest, goTo));
  showList('problems', problemRows, 'No problems.', problemCount > problems.length);
  showList('calls', callRows, 'No tag ran. Choose one under Tags, and insert it.', callCount > listedCalls);
  const worst = problems.find(({ severity }) => severity === 'error') ?? problems[0];
  fill(byId('problem-count'), String(problemCount)).className = `count ${worst?.severity ?? ''}`;
  fill(byId('call-count'), String(callCount));
  fill(byId('total'), `${duration(milliseconds)} in all`);
  announce(`${problemCount || 'No'} problem${problemCount === 1 ? '' : 's'}.`);
}
