import type { Diagnostic } from '../../../../../core/index.js';

export const LOG_FORMATS = ['json', 'text'] as const;
export type LogFormat = (typeof LOG_FORMATS)[number];

/** Reports an event of the server itself, such as a reload. */
export type Notify = (severity: 'info' | 'error', message: string) => void;

export interface RequestEntry {
  id: string;
  method: string;
  path: string;
  status: number;
  bytes: number;
  ms: number;
  tags: number;
  failed: number;
}

/**
 * Characters that some log readers treat as line breaks, or that change the direction of text. `JSON.stringify` escapes
 * only the controls below U+0020.
 */
const UNSAFE = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;
const PLAIN = /^[!#-[\]-~]+$/;

const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const quoted = (value: unknown) => JSON.stringify(value).replace(UNSAFE, escaped);

/** Removes the query, which may hold a token or a visitor's search terms. */
export const withoutQuery = (url: string) => url.replace(/[?#].*/s, '');

/** Writes one line per event. The lines from one turn of the event loop are written together. */
export class Log {
  readonly #format: LogFormat;
  readonly #write: (lines: string) => void;
  #held = '';

  constructor(format: LogFormat, write: (lines: string) => void) {
    this.#format = format;
    this.#write = write;
  }

  request(entry: RequestEntry): void {
    this.#add('request', entry);
  }

  /** `id` identifies the request that caused the diagnostic, if any. */
  diagnostic({ severity, code, tag, url, template, line, column, offset, message }: Diagnostic, id?: string): void {
    const path = url && withoutQuery(url).replace(/^https?:\/\/[^/]*/, '');
    this.#add('diagnostic', { id, severity, code, tag, path, template, line, column, offset, message });
  }

  readonly notify: Notify = (severity, message) => this.#add('server', { severity, message });

  flush(): void {
    if (this.#held) this.#write(this.#held);
    this.#held = '';
  }

  #add(type: string, fields: object): void {
    if (!this.#held) setImmediate(() => this.flush());
    const time = new Date().toISOString();
    this.#held +=
      this.#format === 'json'
        ? `{"time":"${time}","type":"${type}",${quoted(fields).slice(1)}\n`
        : `${time} ${type}${pairs(fields)}\n`;
  }
}

function pairs(fields: object): string {
  let text = '';
  for (const [name, value] of Object.entries(fields)) {
    if (value !== undefined) text += ` ${name}=${PLAIN.test(String(value)) ? value : quoted(value)}`;
  }
  return text;
}
