import type { RenderOptions } from '../options.js';

/** A compiled source. It is also a value: a slot may hold it, and a plugin may return it. */
export interface Template {
  render(data?: object, options?: RenderOptions): Promise<string>;
  /** The same template, with these names filled in. */
  with(data: object): Template;
  /** A template that renders this one once for each row. */
  map(rows: Iterable<object>): Template;
  /** The body of `<fragment name="…">`, as a template of its own. */
  fragment(name: string): Template;
}

/** Gets a slot's value, then the arguments written after the colon. Written as a method, so any parameter type fits. */
export type Filter = { filter(value: unknown, ...args: unknown[]): unknown }['filter'];
