import { walkHtml } from '../walk-html.js';

export interface Heading {
  readonly level: number;
  readonly id: string | undefined;
  /** The offset at which an attribute can be added. */
  readonly nameEnd: number;
  text: string;
}

const names = (list: string) => new Set(list.split(' '));

/** What these hold is no part of the text that is read. */
const UNREAD = names('dialog iframe nav noembed noframes noscript script select style svg template textarea title');
/** Only where the end tag is never left out can it be told how far an attribute reaches. */
const MAY_BE_HIDDEN = names(
  'a article aside b button details div em fieldset figure footer form h1 h2 h3 h4 h5 h6 header i ol section small span strong sup table ul',
);
/** A heading that lacks its end tag has ended by one of these. */
const ENDS_HEADING = names('blockquote figure ol p pre section table ul');

const levelOf = (name: string) => (/^h[1-6]$/.test(name) ? Number(name[1]) : 0);

function isUnread(name: string, attributes: ReadonlyMap<string, string>): boolean {
  if (!MAY_BE_HIDDEN.has(name)) return UNREAD.has(name);
  const hidden = attributes.get('hidden');
  return (
    (hidden !== undefined && hidden !== 'until-found') ||
    attributes.get('aria-hidden') === 'true' ||
    attributes.get('role') === 'doc-noteref' ||
    attributes.get('data-toc') === 'skip'
  );
}

/** The headings that a reader of `markup` meets, and the ids of all its elements. */
export function outlineOf(markup: string): { headings: Heading[]; ids: string[] } {
  const headings: Heading[] = [];
  const ids: string[] = [];
  let heading: Heading | undefined;
  let unread: { name: string; depth: number } | undefined;
  let isInRubyText = false;
  const read = (text: string) => {
    if (heading && !unread && !isInRubyText) heading.text += text;
  };
  walkHtml(markup, {
    open(name, attributes, selfClosing, nameEnd) {
      const id = attributes.get('id') || undefined;
      if (id) ids.push(id);
      if (name === 'svg' && selfClosing) return;
      if (unread) unread.depth += Number(name === unread.name);
      else if (isUnread(name, attributes)) unread = { name, depth: 1 };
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
      if (unread) {
        if (name === unread.name && --unread.depth === 0) unread = undefined;
      } else if (levelOf(name)) heading = undefined;
      else if (name === 'rt' || name === 'rp' || name === 'ruby') isInRubyText = false;
    },
    text: read,
  });
  for (const each of headings) each.text = each.text.replace(/[ \t\r\n\f]+/g, ' ').trim();
  return { headings: headings.filter(({ text }) => text), ids };
}
