import { make } from './dom.js';

const TYPES = { string: 'text', integer: 'whole number', url: 'URL', json: 'JSON', boolean: 'yes or no' };
const asText = (value, type) => (type === 'json' ? JSON.stringify(value) : String(value));

function summary({ type, min, max, required }) {
  const bounds = [
    min !== undefined && `from ${min}`,
    max !== undefined && `${min === undefined ? 'up ' : ''}to ${max}`,
  ];
  const range = bounds.filter(Boolean).join(' ');
  const unit = { string: ' characters', list: ' items', url: ', with spaces between' }[type] ?? '';
  return [TYPES[type] ?? type, range && range + unit, required && 'required'].filter(Boolean).join(' · ');
}

function menu(props, choices, value, fallback) {
  const options = [...new Set(value ? [...choices, value] : choices)].map((choice) =>
    make('option', { value: choice, selected: choice === value }, choice),
  );
  return make('select', props, make('option', { value: '' }, fallback ? `Default (${fallback})` : 'Not set'), options);
}

function checkboxes(props, choices, value) {
  const ticked = value.split(',').map((item) => item.trim());
  const boxes = choices.map((choice) =>
    make('input', { type: 'checkbox', value: choice, checked: ticked.includes(choice) }),
  );
  const labels = boxes.map((box) => make('label', {}, box, box.value));
  const group = make('fieldset', { ...props, class: 'choices' }, labels);
  return Object.defineProperty(group, 'value', {
    get: () => boxes.flatMap((box) => (box.checked ? box.value : [])).join(','),
  });
}

function controlFor(props, spec, value) {
  const fallback = asText(spec.default ?? '', spec.default === undefined ? '' : spec.type);
  const choices = spec.type === 'boolean' ? ['true', 'false'] : spec.oneOf?.map(String);
  if (choices && spec.type === 'list') return checkboxes(props, choices, value);
  if (choices) return menu(props, choices, value, fallback);
  const isNumber = spec.type === 'integer' || spec.type === 'number';
  const inputmode = isNumber && spec.min >= 0 ? 'decimal' : undefined;
  // A textarea grows with a long value. Only Shift+Enter breaks its line.
  const onkeydown = (event) => event.key === 'Enter' && !event.shiftKey && !event.isComposing && event.preventDefault();
  return make('textarea', { ...props, onkeydown, rows: 1, inputmode, placeholder: fallback }, value);
}

/**
 * Creates the field for a declared attribute. Each field is `{ element, read }`, where `read` returns a `[name, value]`
 * pair, or undefined for an empty field.
 */
export function declaredField(name, spec, value = '') {
  const id = `attr-${name}`;
  const props = {
    id,
    'aria-label': name,
    spellcheck: 'false',
    autocapitalize: 'off',
    'aria-describedby': `${id}-type ${id}-hint`,
  };
  const control = controlFor({ ...props, 'aria-required': spec.required && 'true' }, spec, value);
  const element = make(
    'div',
    { class: 'field' },
    make('label', { for: id }, name),
    make('span', { class: 'type', id: `${id}-type` }, summary(spec)),
    control,
    make('p', { class: 'hint', id: `${id}-hint` }, spec.description),
  );
  return { element, control, name, read: () => (control.value ? [name, control.value] : undefined) };
}

/** Creates the field for an undeclared attribute. A value alone is an argument, and a name alone is a bare word. */
export function freeField([givenName, givenValue] = []) {
  const name = make('input', { 'aria-label': 'Name', placeholder: 'name', value: givenName, autocapitalize: 'off' });
  const value = make('input', { 'aria-label': 'Value', placeholder: 'value', value: givenValue });
  const read = () => [name.value.trim(), ...(value.value ? [value.value] : [])];
  return { element: make('div', { class: 'pair' }, name, value), read: () => (read().join('') ? read() : undefined) };
}
