import { Parser } from 'htmlparser2';
import { LRUCache } from 'lru-cache';
import { EditorError, type Html, html } from '../../core/index.js';
import type { Item } from './read/item.js';

const words = (list: string) => new Set(list.split(/\s+/));

const VOID_ELEMENTS = words('br hr img wbr');
const ELEMENTS =
  words(`a abbr address article aside b bdi big blockquote br center cite code dd del details div dl dt em
  figcaption figure font footer h1 h2 h3 h4 h5 h6 header hr i img ins li mark ol p pre q s section small span strong sub
  summary sup table tbody td th thead time tr u ul wbr`);
const DROPPED_WHOLE = words(
  'script style template iframe noscript noembed noframes object svg math textarea title xmp',
);
const URL_ATTRIBUTES = words('href src cite');
const ATTRIBUTES =
  words(`${[...URL_ATTRIBUTES].join(' ')} align alt aria-hidden aria-label border class color colspan datetime
  dir height lang loading open referrerpolicy rel rowspan size target title valign width`);

const PLACEHOLDER = /%(title|link|description|date|author|image|enclosure|feed)%/i;
const MAX_LENGTH = 10_000;

interface Style {
  render(item: Item): Html;
  /** These elements and attributes were left out. */
  readonly dropped: readonly string[];
}

type Value = (item: Item) => string | null;

/**
 * Returns a function that fills in the placeholders of a text. In a URL, a placeholder after the start is part of a
 * path or a query, so its value is percent-encoded.
 */
function filled(text: string, isUrl: boolean): Value {
  const parts = text.split(PLACEHOLDER);
  return (item) => {
    const texts = parts.map((part, at) => {
      if (at % 2 === 0) return part;
      const name = part.toLowerCase() as keyof Item;
      const value = (name === 'enclosure' ? item.enclosure?.url : item[name]) ?? '';
      return isUrl && (at > 1 || parts[0]) ? encodeURIComponent(value.toWellFormed()) : value;
    });
    // An empty href or src would mean the page itself.
    return texts.join('') || (isUrl ? null : '');
  };
}

/** Compiles a style. Only allowed names reach the markup, and `html` gets all text and attribute values as values. */
function compile(style: string): Style {
  if (style.length > MAX_LENGTH)
    throw new EditorError(`style is over ${MAX_LENGTH} characters. Use <rssreader:each> for long markup`);
  const strings = [''];
  const values: Value[] = [];
  const dropped = new Set<string>();
  let text = '';
  let dropping = 0;
  const place = (value: Value) => {
    values.push(value);
    strings.push('');
  };
  const write = (markup: string) => {
    if (text) place(filled(text, false));
    text = '';
    strings[strings.length - 1] += markup;
  };
  new Parser({
    onopentag(name, attributes) {
      if (!dropping && !ELEMENTS.has(name)) dropped.add(`<${name}>`);
      if (DROPPED_WHOLE.has(name)) dropping++;
      if (dropping || !ELEMENTS.has(name)) return;
      write(`<${name}`);
      for (const [attribute, value] of Object.entries(attributes)) {
        if (!ATTRIBUTES.has(attribute)) {
          dropped.add(attribute);
          continue;
        }
        write(` ${attribute}="`);
        place(URL_ATTRIBUTES.has(attribute) ? filled(value.trim(), true) : filled(value, false));
        write('"');
      }
      write('>');
    },
    ontext(chunk) {
      if (!dropping) text += chunk;
    },
    onclosetag(name) {
      if (DROPPED_WHOLE.has(name)) dropping = Math.max(0, dropping - 1);
      else if (!dropping && ELEMENTS.has(name) && !VOID_ELEMENTS.has(name)) write(`</${name}>`);
    },
  }).end(style.replaceAll('((', '="').replaceAll('))', '"'));
  write('');
  return { render: (item) => html(strings, ...values.map((value) => value(item))), dropped: [...dropped] };
}

const compiled = new LRUCache<string, Style>({ max: 200, memoMethod: compile });

/**
 * Compiles a `style` attribute to a renderer of items. A CMS's sanitiser misses its markup, so it is sanitised here.
 */
export const styleOf = (style: string) => compiled.memo(style);
