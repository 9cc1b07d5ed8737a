import { Parser } from 'htmlparser2';
import type { Form } from '../definition/form.js';
import { log } from '../log.js';

const MAX_WARNINGS = 20;
const warned = new WeakMap<Form, Set<string>>();

/** Looks at an editor's own inputs, and warns of any whose value would not be stored. */
export function inspectInputs(form: Form, markup: string): { hasSubmit: boolean } {
  let hasSubmit = false;
  const onopentag = (element: string, attributes: Record<string, string | undefined>) => {
    if (!['input', 'select', 'textarea', 'button'].includes(element)) return;
    const { name, type = element === 'button' ? 'submit' : 'text' } = attributes;
    if (/^(?:submit|image)$/i.test(type)) hasSubmit = true;
    else if (name && !form.fields.has(name) && !/^(?:hidden|button|reset)$/i.test(type)) warnOnce(form, name);
  };
  new Parser({ onopentag }).end(markup);
  return { hasSubmit };
}

function warnOnce(form: Form, name: string): void {
  const names = warned.get(form) ?? new Set();
  if (names.has(name) || names.size >= MAX_WARNINGS) return;
  warned.set(form, names.add(name));
  const known = [...form.fields.keys()].join(', ');
  log(
    form.name,
    `has no field "${name.slice(0, 100)}", so a page's input of that name is not stored. Use one of: ${known}.`,
  );
}
