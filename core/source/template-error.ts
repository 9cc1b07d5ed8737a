import { messageOf } from '../common/message-of.js';
import { Failure, isTagError, type Place, placeOf } from './diagnostics.js';
import type { Source } from './source.js';

/** A syntax error or a missing value. Its message begins with the template, line and column. */
export class TemplateError extends Failure {
  override readonly name = 'TemplateError';
  /** The message without the template, line and column. */
  readonly detail: string;
  readonly template: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly offset: number | undefined;

  constructor(code: string, detail: string, place: Place, cause?: unknown) {
    const position = place.line === undefined ? '' : `:${place.line}:${place.column}`;
    super(code, `${place.template ?? 'page'}${position}: ${detail}`, cause === undefined ? undefined : { cause });
    this.detail = detail;
    this.template = place.template;
    this.line = place.line;
    this.column = place.column;
    this.offset = place.offset;
  }
}

/** Wraps an error from a slot or an expression with its position, unless the error already has a position. */
export function withPosition(error: unknown, source: Source, offset: number): unknown {
  if (error instanceof TemplateError || isTagError(error)) return error;
  const code = error instanceof Failure ? error.code : 'template-error';
  return new TemplateError(
    code,
    messageOf(error),
    placeOf(source, offset),
    error instanceof Failure ? error.cause : error,
  );
}

export function syntaxError(message: string): Failure {
  return new Failure('template-syntax', message);
}
