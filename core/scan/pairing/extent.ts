import type { Source } from '../../source/source.js';
import type { Window } from '../../source/window.js';
import type { Token } from '../tokens/token.js';

/** Where an opener may turn out to start: at a second bracket, or at a paragraph that its body takes in. */
export function earliestStart({ start, bracketBefore, edge }: Token): number {
  return Math.min(start - (bracketBefore ? 1 : 0), edge?.start ?? start);
}

/** `later`, or a source that holds all from an opener to the end of that. */
export function sourceFrom(opener: Token, later: Source, window: Window): Source {
  const start = earliestStart(opener);
  return start >= later.base ? later : window.reachBack(start);
}
