import { Assembler, assembled } from '../markup/assembler.js';
import type { Assembly, Step } from '../markup/leaves.js';
import { type Html, Markup } from '../markup/markup.js';
import { withRawBytes } from '../markup/raw-bytes.js';
import { toPiece } from '../markup/values.js';
import type { Output } from '../registry/plugin-types.js';
import { aboutFailure } from '../scan/tokens/token-diagnostics.js';
import type { Call } from './call.js';
import { isNews, replacementFor } from './stand-in.js';

// What a plugin leaves to be done when the output reaches its tag.

/** Those of one top-level tag run without a pause, so they are dear. */
const STEPS_PER_LEAF = 2000;

export function inOrder(call: Call, make: (flow: object) => Output): Html {
  return step(call, (assembly) => assembly.write(attempt(call, () => make(assembly.flow), '')));
}

export function withRest(call: Call, rewrite: (rest: string) => Output): Html {
  return step(call, (assembly) =>
    assembly.holdRest(call.root.node.setting.region, ({ text, holdsRawBytes, isCut }) => {
      if (isCut)
        call.warn(
          'limit',
          "can't see what follows it: that is longer than limits.valueBytes, or too many tags wait for it.",
        );
      const output = attempt(call, () => rewrite(text), text);
      return holdsRawBytes ? withRawBytes(output) : output;
    }),
  );
}

export function inHead(call: Call, markup: Output): Html {
  if (!call.callable.parts.traits.head) throw new TypeError('tag.inHead needs head: true in the plugin.');
  const output = finished(markup, call);
  return step(call, (assembly) => assembly.writeInHead(output));
}

/** Finished output as a flow of its own: its steps run now, and nothing in it reaches the rest of the page. */
export function apart({ document }: Call, output: Html): string {
  return assembled(output as Markup, (writer) => new Assembler(writer, document.assemblyRules(false)));
}

function step({ document, root }: Call, run: (assembly: Assembly) => void): Html {
  document.budget.spend(STEPS_PER_LEAF, root);
  const leaf: Step = { kind: 'step', run, spell: () => document.spelled.spell(leaf) };
  return new Markup().addLeaf(leaf);
}

/** A fault costs this tag alone, so the page's own `rest` still follows. */
function attempt(call: Call, make: () => Output, rest: string): Markup {
  try {
    const output = finished(make(), call);
    call.document.budget.deliver(Math.max(0, output.size - rest.length), call.root);
    return output;
  } catch (error) {
    const diagnostic = aboutFailure(call.node, error);
    if (isNews(call, error)) call.document.report(diagnostic);
    return new Markup().add(replacementFor(call, diagnostic)).add(rest);
  }
}

function finished(value: Output, call: Call): Markup {
  const output = Markup.of(toPiece(value, call));
  if (output.pending) throw new TypeError('This output is not finished. Await promises and body.render() first.');
  return output;
}
