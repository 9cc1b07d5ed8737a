import type { Problem, Token } from '../scan/tokens/token.js';
import { quoted } from '../source/suggest.js';

// Faults that show in a tag as it is written, so that `check` finds them as a render does.

/** Branches marked `tested` need `attribute`. `else` takes nothing, and comes last. */
export function branchProblem({ sections }: Token, tested: string, attribute: string): Problem | undefined {
  if (!sections) return undefined;
  for (const [index, { label, attrs, args }] of sections.entries()) {
    if (label === tested && !Object.hasOwn(attrs, attribute)) {
      return { code: 'missing-attribute', message: `has a marker "${tested}" without the attribute ${attribute}="…"` };
    }
    if (label === tested) continue;
    if (args.length > 0 || Object.keys(attrs).length > 0) {
      return {
        code: 'bad-attribute',
        message: `has an "else" with attributes. For a condition, write ${tested} ${attribute}="…".`,
      };
    }
    if (index < sections.length - 1)
      return { code: 'stray-marker', message: 'has a branch after its "else". Put "else" last.' };
  }
  return undefined;
}

/** A name that a tag gives to its body must be one that a slot can write. */
export function nameProblem({ attrs }: Token, attribute: string): Problem | undefined {
  const name = Object.hasOwn(attrs, attribute) ? attrs[attribute].trim() : undefined;
  if (name === undefined || (/^[\p{L}_$][\p{L}\p{M}\p{N}_$-]*$/u.test(name) && name !== '__proto__')) return undefined;
  return { code: 'bad-attribute', message: `can't name a value ${quoted(name)}. Use one word, such as "item".` };
}
