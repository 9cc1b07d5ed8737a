import { mayHoldMarker } from '../output/callback-markers.js';
import { Provenance } from '../output/provenance.js';
import { scriptSafeJson } from './escape.js';
import { fill } from './fill.js';
import { type Html, Markup } from './markup.js';
import { Planner, type Segment } from './planner.js';
import { isNothing, toMarkupLike } from './values.js';

const HAS_MARKERS = Provenance.of({ hasMarkers: true });

const plans = new WeakMap<readonly string[], Segment[]>();

/** A template literal tag that escapes each value for its context. */
export function html(strings: readonly string[], ...values: unknown[]): Html {
  const output = new Markup();
  fill(output, plans.get(strings) ?? plan(strings), values);
  return output;
}

function plan(strings: readonly string[]): Segment[] {
  if (!Array.isArray(strings)) throw new TypeError('html is a template tag: write html`<b>…</b>`, or use raw(text).');
  const planner = new Planner();
  strings.forEach((text: string, index) => {
    if (index > 0) planner.slot(index - 1);
    planner.text(text);
  });
  // Any output after an unclosed template would be escaped for the wrong context.
  if (planner.place)
    throw new SyntaxError(`This html\`…\` ends inside ${planner.place}. Close it in the same template.`);
  const segments = planner.take();
  plans.set(strings, segments);
  return segments;
}

export function trust(text: string, kind: Markup['trust']): Markup {
  const markup = new Markup();
  markup.tail = text;
  markup.trust = kind;
  return markup;
}

/** Marks text as markup, so that it is not escaped. Never give it text from an editor, a feed or a visitor. */
export function raw(markup: string | Html): Html {
  const output = trust(isNothing(markup) ? '' : String(markup), 'raw');
  if (markup instanceof Markup) output.inherit(markup.provenance);
  return mayHoldMarker(output.tail) ? output.inherit(HAS_MARKERS) : output;
}

/** Returns a value as JSON that is safe inside a `<script>`. */
export function json(value: unknown): Html {
  return trust(scriptSafeJson(value), 'json');
}

/** Markup, such as a plugin's style, that appears only at its first place in a document. A string is escaped. */
export function once(key: string, markup: Html): Html {
  return new Markup().addDirective({ kind: 'once', key }, toMarkupLike(markup));
}
