import { quoted } from '../common/suggest.js';
import type { Problem, Token } from '../scan/tokens/token.js';

// These problems are visible in a tag as it is written, so `check` finds them just as a render does.

/** Checks a tag's branches. Each `tested` marker needs `attribute`, while `else` takes nothing and comes last. */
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

/** Checks that the name which a tag binds for its body can be written in a slot. */
export function nameProblem({ attrs }: Token, attribute: string): Problem | undefined {
  const name = Object.hasOwn(attrs, attribute) ? attrs[attribute].trim() : undefined;
  if (name === undefined || (/^[\p{L}_$][\p{L}\p{M}\p{N}_$-]*$/u.test(name) && name !== '__proto__')) return undefined;
  return { code: 'bad-attribute', message: `can't name a value ${quoted(name)}. Use one word, such as "item".` };
}
