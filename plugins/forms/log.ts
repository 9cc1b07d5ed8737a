import type { ActionContext } from '../../core/index.js';
import type { Form } from './definition/form.js';

/** Tells the site's owner of a problem that the visitor must not see. */
export type Log = (what: string, error?: unknown) => void;

export function logOf({ name }: Form, context: ActionContext): Log {
  return (what, error) => context.report(`The form "${name}" ${what}`, error);
}
