import { walkHtml } from '../walk-html.js';

export interface Heading {
  readonly level: number;
  readonly id: string | undefined;
  /** The element's name ends at this offset, where an attribute can be added. */
  readonly nameEnd: number;
  text: string;
}

const names = (list: string) => new Set(list.split(' '));

/** The content of these elements is not part of the text that a visitor reads. */
const SKIPPED = names('dialog iframe nav noembed noframes noscript script select style svg template textarea title');
/** Only these elements can be hidden by an attribute. Their end tag is never omitted, so their extent is known. */
const MAY_BE_HIDDEN = names(
  'a article aside b button details div em fieldset figure footer form h1 h2 h3 h4 h5 h6 header i ol section small span strong sup table ul',
);
/** Any of these elements ends a heading that lacks its end tag. */
const ENDS_HEADING = names('blockquote figure ol p pre section table ul');

const levelOf = (name: string) => (/^h[1-6]$/.test(name) ? Number(name[1]) : 0);

function isSkipped(name: string, attributes: ReadonlyMap<string, string>): boolean {
  if (!MAY_BE_HIDDEN.has(name)) return SKIPPED.has(name);
  const hidden = attributes.get('hidden');
  return (
    (hidden !== undefined && hidden !== 'until-found') ||
    attributes.get('aria-hidden') === 'true' ||
    attributes.get('role') === 'doc-noteref' ||
    attributes.get('data-toc') === 'skip'
  );
}

/** Returns the headings that a reader of `markup` sees, and the ids of all its elements. */
export function outlineOf(markup: string): { headings: Heading[]; ids: string[] } {
  const headings: Heading[] = [];
  const ids: string[] = [];
  let heading: Heading | undefined;
  let skipped: { name: string; depth: number } | undefined;
  let isInRubyText = false;
  const read = (text: string) => {
    if (heading && !skipped && !isInRubyText) heading.text += text;
  };
  walkHtml(markup, {
    open(name, attributes, selfClosing, nameEnd) {
      const id = attributes.get('id') || undefined;
      if (id) ids.push(id);
      if (name === 'svg' && selfClosing) return;
      if (skipped) skipped.depth += Number(name === skipped.name);
      else if (isSkipped(name, attributes)) skipped = { name, depth: 1 };
      else if (levelOf(name)) {
        heading = { level: levelOf(name), id, nameEnd, text: '' };
        headings.push(heading);
        isInRubyText = false;
      } else if (name === 'rt' || name === 'rp') isInRubyText = true;
      else if (name === 'br' || name === 'div') read(' ');
      else if (name === 'img') read(attributes.get('alt') ?? '');
      else if (ENDS_HEADING.has(name) && heading?.text.trim()) heading = undefined;
    },
    close(name) {
      if (skipped) {
        if (name === skipped.name && --skipped.depth === 0) skipped = undefined;
      } else if (levelOf(name)) heading = undefined;
      else if (name === 'rt' || name === 'rp' || name === 'ruby') isInRubyText = false;
    },
    text: read,
  });
  for (const each of headings) each.text = each.text.replace(/[ \t\r\n\f]+/g, ' ').trim();
  return { headings: headings.filter(({ text }) => text), ids };
}
