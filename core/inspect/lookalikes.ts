import { nearest } from '../common/suggest.js';
import { isStandardElement } from '../scan/elements/elements.js';
import type { ParseOptions } from '../scan/parser.js';
import { PlaceTracker } from '../scan/places/place-tracker.js';
import { escapeRegExp, NAMED_SYNTAXES, type SyntaxRules, spell } from '../scan/tokens/syntax.js';
import type { Span } from '../scan/tokens/token.js';
import { bodiesOf, shownBy, skipsBody, walk } from '../scan/tokens/walk.js';
import { type Diagnostic, placeOf } from '../source/diagnostics.js';

interface Lookalike {
  readonly syntax: SyntaxRules;
  readonly name: string;
  readonly hasAttributes: boolean;
  /** A description of where the text stands, or undefined between tags. */
  readonly place: string | undefined;
  readonly inCode: boolean;
  readonly hasHardSpace: boolean;
}

/** Warns of text that only looks like a tag: a misspelt name, a syntax that is off, or a place where tags don't run. */
export function findLookalikes(page: Span, options: ParseOptions, known: readonly Diagnostic[]): Diagnostic[] {
  const syntaxes = [...new Set([...options.grammar.syntaxes, ...NAMED_SYNTAXES])].sort(
    (a, b) => b.opens[0].length - a.opens[0].length,
  );
  const pattern = new RegExp(syntaxes.map(openerPattern).join('|'), 'gi');
  const reported = new Set(known.map(({ offset }) => offset));
  const tracker = new PlaceTracker();
  const found: Diagnostic[] = [];
  walk(page, {
    text({ source }, _, start, end) {
      const text = source.ascii(start, end);
      let from = 0;
      for (const match of text.matchAll(pattern)) {
        tracker.read(text.slice(from, match.index));
        from = match.index;
        const group = match.findIndex((each, index) => index > 0 && each !== undefined);
        const syntax = syntaxes[(group - 1) / 2];
        const name = match[group].toLowerCase();
        const finding = diagnose(
          {
            syntax,
            name,
            hasAttributes: match[group + 1].includes('='),
            place: tracker.place,
            inCode: tracker.inCode,
            hasHardSpace: /^[&\xc2\xa0]/.test(match[group + 1]),
          },
          options,
        );
        if (!finding || reported.has(start + from)) continue;
        const message = `${spell(syntax, name)} ${finding.message}`;
        found.push({ code: finding.code, severity: 'warning', message, tag: name, ...placeOf(source, start + from) });
      }
      tracker.read(text.slice(from));
    },
    node(node) {
      const shown = node.kind === 'open' || node.kind === 'attribute' ? undefined : shownBy(node);
      if (shown) tracker.read(shown.source.text(shown.start, shown.end));
      return skipsBody(node) ? [] : bodiesOf(node);
    },
  });
  return found;
}

/**
 * Returns a pattern that captures the name and the attributes. It consumes only the delimiter, since another tag may
 * stand in those attributes.
 */
function openerPattern({ name, opens, closes, padded }: SyntaxRules): string {
  const open = name === 'brace' ? '(?<!\\{)\\{' : escapeRegExp(opens[0]);
  const close = escapeRegExp(closes[0]);
  const rest = `(?:(?:\\s|&nbsp;|\\xc2\\xa0)(?:(?!${close})[^]){0,500})?`;
  return `${open}(?=${padded ? '\\s{0,20}' : ''}([a-z](?:[\\w-]{0,62}\\w)?)(?::[\\w-]{1,64})?(${rest})/?${close})`;
}

function diagnose(
  { syntax, name, hasAttributes, place, inCode, hasHardSpace }: Lookalike,
  { grammar, within, seal }: ParseOptions,
) {
  // Under a seal, editors type brackets, which the CMS has read already.
  if (seal !== undefined && syntax.name !== 'bracket') return undefined;
  const isOn = seal !== undefined || grammar.syntaxes.includes(syntax);
  const known = grammar.byName.get(name);
  const isMarkup = syntax.name === 'angle';
  if (isMarkup && isStandardElement(name)) return undefined;
  // Scripts, styles and comments are full of [words] and {words} that were never meant as tags.
  const isDeliberate =
    hasAttributes ||
    (syntax.name !== 'comment' && (!place || (isOn && (isMarkup || !/script|style|comment/.test(place)))));
  if (!isDeliberate) return undefined;
  if (!known) {
    const meant =
      isOn && !place && !(inCode && syntax.isText) && name.length > 3 && nearest(name, grammar.byName.keys());
    return meant ? { code: 'near-miss', message: `is not a tag. Did you mean ${spell(syntax, meant)}?` } : undefined;
  }
  if (seal !== undefined) {
    const message =
      'was not handed on by WordPress. If it is in a post, write the plugin anew with "tagloom wordpress".';
    return hasAttributes && !place && !inCode ? { code: 'wont-run', message } : undefined;
  }
  if (!isOn) {
    const hint = `Write ${spell(grammar.syntaxes[0], name)}, or add '${syntax.name}' to syntaxes.`;
    return place || inCode || !known.traits
      ? undefined
      : { code: 'syntax-off', message: `is in a syntax that is off. ${hint}` };
  }
  if (place) return { code: 'wont-run', message: `won't run inside ${place}. Move it out.` };
  if (hasHardSpace && !syntax.isText)
    return { code: 'wont-run', message: "won't run with a no-break space after its name. Type a plain one." };
  if (!known.traits)
    return { code: 'stray-marker', message: 'is outside the tag that it divides, or that tag is not closed.' };
  const where =
    inCode && syntax.isText ? 'inside <pre> or <code>' : within && 'outside the elements that within selects';
  if (!where) return undefined;
  return { code: 'wont-run', message: `won't run ${where}. Move it, or ignore this if it is meant to show.` };
}
