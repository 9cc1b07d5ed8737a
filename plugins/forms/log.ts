/** Tells the site's owner of a problem that the visitor must not see. */
export function log(form: string, what: string, error?: unknown): void {
  const reason = error === undefined ? '' : `: ${error instanceof Error ? error.message : String(error)}`;
  console.error(`tagloom: the form "${form}" ${what}${reason}`.replace(/\p{Cc}+/gu, ' '));
}
