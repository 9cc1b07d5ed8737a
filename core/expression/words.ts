import { DOUBLE, kindOf, SINGLE, visible } from '../scan/reading/marks.js';
import { quoted } from '../source/suggest.js';
import { syntaxError } from '../source/template-error.js';
import { interned } from './names.js';

export interface Word {
  readonly kind: 'name' | 'number' | 'string' | 'symbol';
  readonly text: string;
}

const MAX_LENGTH = 4096;

// Editors curl the quotes in slots too.
const WORD =
  /\s*(?:([\p{L}_$][\p{L}\p{M}\p{N}_$-]*)|((?<=\.)\d+|-?\d+(?:\.\d+)?)|"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|[“”„″]([^“”″]*)[“”″]|[‘’‚′]([^‘’′]*)[‘’′]|([=!]==?|[<>]=?|[.,:|()[\]]))/suy;

const HINTS: [RegExp, string][] = [
  [/^["'“”„‘’‚]/, 'Close the quotation.'],
  [/^=/, 'Compare with ==.'],
  [/^[&!]/, 'Write and, or and not as words.'],
  [/^\{/, 'Write a name without braces here.'],
];

export function splitExpression(text: string): Word[] {
  if (text.length > MAX_LENGTH) throw syntaxError(`An expression may have ${MAX_LENGTH} characters at most.`);
  try {
    return split(text);
  } catch (error) {
    const straight = straightened(text);
    if (straight === text) throw error;
    return split(straight);
  }
}

/** For marks of any locale, and for a pair of which an editor curled only one. */
function straightened(text: string): string {
  const spaced = text.replace(/(?<=[«‹])[\u00a0\u202f]|[\u00a0\u202f](?=[»›])/g, '');
  return visible(spaced).replace(/[^ -~]/g, (char) => {
    const kind = kindOf(char);
    return kind & DOUBLE ? '"' : kind & SINGLE ? "'" : char;
  });
}

function split(text: string): Word[] {
  const words: Word[] = [];
  const end = text.trimEnd().length;
  for (WORD.lastIndex = 0; WORD.lastIndex < end; ) {
    const from = WORD.lastIndex;
    const match = WORD.exec(text);
    if (!match) {
      const rest = text.slice(from).trim();
      const hint =
        HINTS.find(([pattern]) => pattern.test(rest))?.[1] ?? 'Use paths, literals, comparisons and filters.';
      throw syntaxError(`${quoted(text.trim())} can't be read from ${quoted(rest)} on. ${hint}`);
    }
    const [, name, number, double, single, curlyDouble, curlySingle, symbol] = match;
    const string =
      (double ?? single)?.replace(/\\(["'\\n])/g, (_, char) => (char === 'n' ? '\n' : char)) ??
      curlyDouble ??
      curlySingle;
    if (string !== undefined) words.push({ kind: 'string', text: string });
    else if (name) words.push({ kind: 'name', text: interned(name) });
    else words.push({ kind: number ? 'number' : 'symbol', text: number ?? symbol });
  }
  return words;
}

/** The name without which an expression has no value: that of a path with nothing after it but filters that need one. */
export function requiredName(text: string): string | undefined {
  const words = splitExpression(text);
  const isLenient = words.some(({ kind, text }) => kind !== 'string' && /^(?:and|or|not|default|[=!<>]+)$/.test(text));
  const [first] = words;
  return first?.kind === 'name' && !isLenient && !/^(?:true|false|null)$/.test(first.text) ? first.text : undefined;
}
