/** A slash after one of these tokens starts a regular expression. After anything else it is a division. */
const BEFORE_PATTERN =
  /(?:^|[(,=:[!&|?{};*%>~^]|[^+]\+|[^-]-|\b(?:return|typeof|case|in|of|void|else|do|yield|await))\s*$/;

type State = 'code' | '"' | "'" | '`' | 'pattern' | 'class' | 'line' | 'block';

const NAMES: Partial<Record<State, string>> = {
  '"': 'a string in a script',
  '`': 'a template literal in a script',
  pattern: 'a regular expression in a script',
  class: 'a regular expression in a script',
  line: 'a comment in a script',
  block: 'a comment in a script',
};

/** Tracks JavaScript's strings, comments and regular expressions, in which JSON would not be read as data. */
export class ScriptPlace {
  #state: State = 'code';
  /** For each open `{`, whether it is a template literal's `${`. */
  readonly #braces: boolean[] = [];
  #recentCode = '';

  /**
   * A description of the context, or undefined where JSON is safe. The JSON contains no single quotes, so it is safe
   * inside them too.
   */
  get refusal(): string | undefined {
    return NAMES[this.#state];
  }

  read(text: string): void {
    for (let at = 0; at < text.length; ) {
      at += this.#state === 'code' ? this.#inCode(text[at], text[at + 1]) : this.#inLiteral(text[at], text[at + 1]);
    }
  }

  /** Returns how many characters were consumed, as `#inLiteral` does. */
  #inCode(char: string, next: string | undefined): number {
    if (char === '/' && (next === '/' || next === '*')) return this.#enter(next === '/' ? 'line' : 'block', 2);
    if (char === '"' || char === "'" || char === '`') this.#state = char;
    else if (char === '/' && BEFORE_PATTERN.test(this.#recentCode)) this.#state = 'pattern';
    else if (char === '{') this.#braces.push(false);
    else if (char === '}' && this.#braces.pop()) this.#state = '`';
    if (/\S/.test(char + this.#recentCode.slice(-1))) this.#recentCode = this.#recentCode.slice(-12) + char;
    return 1;
  }

  #inLiteral(char: string, next: string | undefined): number {
    const state = this.#state;
    if (state === 'block') return char === '*' && next === '/' ? this.#enter('code', 2) : 1;
    if (char === '\\' && state !== 'line') return 2;
    if (state === '`' && char === '$' && next === '{') {
      this.#braces.push(true);
      this.#recentCode = '';
      return this.#enter('code', 2);
    }
    if (char === state || (char === '\n' && state !== '`') || (char === '/' && state === 'pattern'))
      this.#state = 'code';
    else if (char === '[' && state === 'pattern') this.#state = 'class';
    else if (char === ']' && state === 'class') this.#state = 'pattern';
    return 1;
  }

  #enter(state: State, used: number): number {
    this.#state = state;
    return used;
  }
}
