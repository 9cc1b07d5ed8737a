import { Parser } from 'htmlparser2';
import type { Html } from '../../../core/index.js';
import type { Form } from '../definition/form.js';

/** These are the inputs that an editor wrote in the tag's body, in place of the generated ones. */
export interface OwnInputs {
  readonly markup: Html;
  readonly hasSubmit: boolean;
}

const MAX_WARNINGS = 10;

/** Looks for a submit button in an editor's inputs, and warns of each input whose value would not be stored. */
export function inspectInputs(form: Form, markup: Html, warn: (message: string) => void): OwnInputs {
  let hasSubmit = false;
  const unknown = new Set<string>();
  const onopentag = (element: string, attributes: Record<string, string | undefined>) => {
    if (!['input', 'select', 'textarea', 'button'].includes(element)) return;
    const { name, type = element === 'button' ? 'submit' : 'text' } = attributes;
    if (/^(?:submit|image)$/i.test(type)) hasSubmit = true;
    else if (name && !form.fields.has(name) && !/^(?:hidden|button|reset)$/i.test(type)) unknown.add(name);
  };
  new Parser({ onopentag }).end(String(markup));
  const known = [...form.fields.keys()].join(', ');
  for (const name of [...unknown].slice(0, MAX_WARNINGS)) {
    warn(`has no field "${name.slice(0, 100)}", so that input is not stored. Use one of: ${known}.`);
  }
  return { markup, hasSubmit };
}
