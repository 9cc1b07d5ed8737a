// A field's name starts with a letter, so these never collide with one.

/** A hidden input that only a robot fills in. */
export const HONEYPOT = '_website';
/** The page that holds the form, for a browser that sends no `Referer`. */
export const PAGE = '_page';

/** The parameter of a page's URL that names the form that was just sent. */
export const SENT = 'webform-sent';

export const idOf = (form: string) => `webform-${form}`;
export const thanksIdOf = (id: string) => `${id}-sent`;
