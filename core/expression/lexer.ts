import { quoted } from '../common/suggest.js';
import { DOUBLE, kindOf, SINGLE, visible } from '../scan/reading/marks.js';
import { syntaxError } from '../source/template-error.js';
import { interned } from './names.js';

export interface Lexeme {
  readonly kind: 'name' | 'number' | 'string' | 'symbol';
  readonly text: string;
}

const MAX_LENGTH = 4096;

// Editors curl the quotes in slots too.
const LEXEME =
  /\s*(?:([\p{L}_$][\p{L}\p{M}\p{N}_$-]*)|((?<=\.)\d+|-?\d+(?:\.\d+)?)|"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|[“”„″]([^“”″]*)[“”″]|[‘’‚′]([^‘’′]*)[‘’′]|([=!]==?|[<>]=?|[.,:|()[\]]))/suy;

const HINTS: [RegExp, string][] = [
  [/^["'“”„‘’‚]/, 'Close the quotation.'],
  [/^=/, 'Compare with ==.'],
  [/^[&!]/, 'Write and, or and not as words.'],
  [/^\{/, 'Write a name without braces here.'],
];

/** Splits an expression into lexemes. If that fails, it tries again with straight quotation marks. */
export function tokenize(text: string): Lexeme[] {
  if (text.length > MAX_LENGTH) throw syntaxError(`An expression may have ${MAX_LENGTH} characters at most.`);
  try {
    return split(text);
  } catch (error) {
    const straight = straightened(text);
    if (straight === text) throw error;
    return split(straight);
  }
}

/** Straightens the quotation marks of any locale. This also repairs a pair of which an editor curled only one. */
function straightened(text: string): string {
  const spaced = text.replace(/(?<=[«‹])[\u00a0\u202f]|[\u00a0\u202f](?=[»›])/g, '');
  return visible(spaced).replace(/[^ -~]/g, (char) => {
    const kind = kindOf(char);
    return kind & DOUBLE ? '"' : kind & SINGLE ? "'" : char;
  });
}

function split(text: string): Lexeme[] {
  const lexemes: Lexeme[] = [];
  const end = text.trimEnd().length;
  for (LEXEME.lastIndex = 0; LEXEME.lastIndex < end; ) {
    const from = LEXEME.lastIndex;
    const match = LEXEME.exec(text);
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
    if (string !== undefined) lexemes.push({ kind: 'string', text: string });
    else if (name) lexemes.push({ kind: 'name', text: interned(name) });
    else lexemes.push({ kind: number ? 'number' : 'symbol', text: number ?? symbol });
  }
  return lexemes;
}

/**
 * Returns the name that an expression needs in order to have a value. That is the first name of a path, if only filters
 * that need a value follow the path.
 */
export function requiredName(text: string): string | undefined {
  const lexemes = tokenize(text);
  const isLenient = lexemes.some(
    ({ kind, text }) => kind !== 'string' && /^(?:and|or|not|default|[=!<>]+)$/.test(text),
  );
  const [first] = lexemes;
  return first?.kind === 'name' && !isLenient && !/^(?:true|false|null)$/.test(first.text) ? first.text : undefined;
}
