/** How tags are written: a named syntax, or delimiters of your own. */
export type Syntax = 'angle' | 'brace' | 'bracket' | 'escaped' | 'comment' | { open: string; close: string };

export interface SyntaxRules {
  readonly name: 'angle' | 'brace' | 'bracket' | 'escaped' | 'comment' | 'own' | 'sealed';
  /** The spellings of each delimiter, with the usual spelling first. */
  readonly opens: readonly string[];
  readonly closes: readonly string[];
  /** Whether tags are written in a page's text, where editors damage them and `<code>` turns them off. */
  readonly isText: boolean;
  /** Whether whitespace may come before the name. */
  readonly padded: boolean;
}

export const NAMED_SYNTAXES: readonly SyntaxRules[] = [
  { name: 'angle', opens: ['<'], closes: ['>'], isText: false, padded: false },
  { name: 'brace', opens: ['{'], closes: ['}'], isText: true, padded: false },
  { name: 'bracket', opens: ['['], closes: [']'], isText: true, padded: false },
  {
    name: 'escaped',
    opens: ['&lt;', '&#60;', '&#060;', '&#x3c;', '&#x3C;'],
    closes: ['&gt;', '>', '&#62;', '&#062;', '&#x3e;', '&#x3E;'],
    isText: true,
    padded: false,
  },
  { name: 'comment', opens: ['<!--'], closes: ['-->'], isText: false, padded: true },
];

/**
 * The syntax `[tl-SEAL-HEX]`. A CMS rewrites the bracket tags that it finds into this form, which nothing damages and
 * no visitor can type.
 */
export const SEALED: SyntaxRules = { name: 'sealed', opens: ['[tl-'], closes: [']'], isText: false, padded: false };

/** Validates the `syntaxes` option, and returns the rules of each syntax in it. */
export function syntaxRules(syntaxes: readonly Syntax[]): SyntaxRules[] {
  if (!Array.isArray(syntaxes) || syntaxes.length === 0) {
    throw new TypeError("syntaxes must be a list of at least one syntax, such as ['angle'].");
  }
  return [...new Set(syntaxes.map(rulesOf))];
}

function rulesOf(syntax: Syntax): SyntaxRules {
  const named = NAMED_SYNTAXES.find(({ name }) => name === syntax);
  if (named) return named;
  if (typeof syntax !== 'object' || !isDelimiter(syntax?.open) || !isDelimiter(syntax.close)) {
    const names = NAMED_SYNTAXES.map(({ name }) => name).join(', ');
    throw new TypeError(
      `${JSON.stringify(syntax)} is not a syntax. Use ${names}, or { open, close } with delimiters that begin with a symbol and hold no space.`,
    );
  }
  return {
    name: 'own',
    opens: spellings(syntax.open, true),
    closes: spellings(syntax.close, false),
    isText: true,
    padded: true,
  };
}

/**
 * Returns a delimiter and its HTML-escaped form, since a Markdown renderer escapes the `<` of `{{<`. An opening
 * delimiter that starts with `<` or `>` gets no such form, so that escaped text can't open a tag.
 */
function spellings(delimiter: string, opens: boolean): string[] {
  const escaped = delimiter.replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return escaped === delimiter || (opens && escaped[0] !== delimiter[0]) ? [delimiter] : [delimiter, escaped];
}

function isDelimiter(text: unknown): boolean {
  return typeof text === 'string' && /^[^\s\w]\S{0,31}$/.test(text);
}

/** Returns a tag as its syntax writes it, for messages. */
export function spell(syntax: SyntaxRules, inner: string): string {
  if (syntax.name === 'escaped') return `<${inner}>`;
  if (syntax === SEALED) return `[${inner}]`;
  return syntax.opens[0] + (syntax.padded ? ` ${inner} ` : inner) + syntax.closes[0];
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}
