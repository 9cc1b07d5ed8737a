import { announce, byId, fill, latestPoster, make } from './dom.js';
import { declaredField, freeField } from './fields.js';
import { asNode } from './paint.js';

/** The last values of each tag's form, by tag name, so that switching to another tag loses nothing. */
const entered = new Map();
let onWritten;
const write = latestPoster('/api/write', (result) => onWritten(result));

function fieldsOf(tag, attrs) {
  const undeclared = new Set(attrs);
  const declared = Object.entries(tag.attrs ?? {}).map(([name, spec]) => {
    const names = [name, ...(spec.aliases ?? [])].map((each) => each.toLowerCase());
    const pair = attrs.find(([given]) => names.includes(given.toLowerCase()));
    undeclared.delete(pair);
    return declaredField(name, spec, pair && (pair[1] ?? (spec.type === 'boolean' ? 'true' : '')));
  });
  return [...declared, ...[...undeclared].map(freeField)];
}

function bodyField({ body, sections }, control) {
  const markers = sections.map((name) => `<${name}>`).join(', ');
  return make(
    'div',
    { class: 'field' },
    make('label', { for: 'body' }, 'Body'),
    make('span', { class: 'type' }, body === 'required' ? 'markup · required' : 'markup'),
    control,
    make('p', { class: 'hint' }, markers && `Divide it with ${markers}.`),
  );
}

async function copy(button, code) {
  const isCopied = await navigator.clipboard?.writeText(code.textContent).then(
    () => true,
    () => false,
  );
  if (!isCopied) getSelection().selectAllChildren(code);
  button.textContent = isCopied ? 'Copied' : 'Selected';
  announce(isCopied ? 'Copied.' : 'The tag is selected. Copy it with the keyboard.');
  setTimeout(() => fill(button, 'Copy'), 1500);
}

function writtenRow(syntax, onInsert) {
  const code = make('code', { class: 'source' });
  const button = (text, props) =>
    make('button', { type: 'button', 'aria-label': `${text} as ${syntax}`, ...props }, text);
  return make(
    'div',
    { class: 'written', 'data-syntax': syntax },
    make('span', { class: 'type' }, syntax),
    button('Copy', { onclick: ({ target }) => copy(target, code) }),
    button('Insert', { class: 'primary', onclick: () => onInsert(code.textContent) }),
    code,
  );
}

/** Shows a tag's form, filled in with the values last entered, or else from the tag's example. */
export function showForm(tag, paint, onInsert) {
  const start = entered.get(tag.name) ?? tag.start;
  const fields = fieldsOf(tag, start.attrs);
  const body = make('textarea', { id: 'body', rows: 2, spellcheck: 'false' }, start.body);
  const problems = make('div', { class: 'problems', role: 'status' });
  const rows = make('div');
  const read = () => ({ name: tag.name, attrs: fields.map((field) => field.read()).filter(Boolean), body: body.value });
  const addField = ({ target }) => {
    fields.push(freeField());
    target.before(fields.at(-1).element);
    fields.at(-1).element.firstChild.focus();
  };
  const form = fill(
    byId('form'),
    make('h3', { id: 'tag-name' }, tag.name, tag.private && make('span', { class: 'type' }, ' differs by visitor')),
    make('p', { class: 'description' }, tag.description),
    fields.map(({ element }) => element),
    make('button', { type: 'button', class: 'quiet add', onclick: addField }, 'Add an attribute'),
    tag.body !== 'none' && bodyField(tag, body),
    make('div', { class: 'outcome' }, problems, rows),
  );

  onWritten = ({ written, problems: messages }) => {
    // The rows are reused, because one of their buttons may have the focus.
    if (rows.children.length !== written.length)
      fill(
        rows,
        written.map(({ syntax }) => writtenRow(syntax, onInsert)),
      );
    for (const [at, { text }] of written.entries()) fill(rows.children[at].lastChild, paint(text).map(asNode));
    fill(
      problems,
      messages.map((message) => make('p', {}, message)),
    );
    for (const { control, name } of fields) {
      control?.setAttribute(
        'aria-invalid',
        messages.some((message) => message.includes(` ${name.toLowerCase()}=`)),
      );
    }
  };
  form.onsubmit = (event) => event.preventDefault();
  form.oninput = () => {
    entered.set(tag.name, read());
    write(read());
  };
  write(read());
}
