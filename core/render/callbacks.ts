import { type Html, Markup } from '../markup/markup.js';
import { toPiece } from '../markup/values.js';
import { Channels } from '../output/channels.js';
import { renderAside } from '../output/flow.js';
import type { Callback, CallbackResult } from '../output/leaves.js';
import { Provenance } from '../output/provenance.js';
import type { Output } from '../registry/plugin-types.js';
import { failureDiagnostic } from '../scan/tokens/token-diagnostics.js';
import type { Call } from './call.js';
import { refuseIfShared } from './call-provenance.js';
import { replacementFor, shouldReport } from './stand-in.js';

// A callback is what a plugin leaves to be done when the flow reaches its tag.

/** A call pays this for each callback that it makes. */
const COST_TO_MAKE = 2000;
/** The flow pays this each time that it runs one. */
const COST_TO_RUN = 200;

const PAGE_BOUND = Provenance.of({ isPageBound: true });

/** Runs a plugin's function. If that fails, the tag's stand-in is given, and then `rest`. */
type Attempt = (make: () => Output, rest?: string) => Markup;

export function inOrder(call: Call, make: (flow: object) => Output): Html {
  return callback(call, (attempt, flow) => ({ kind: 'inPlace', output: attempt(() => make(flow)) }));
}

export function withRest(call: Call, rewrite: (rest: string) => Output): Html {
  return callback(call, (attempt) => ({
    kind: 'withRest',
    region: call.root.node.setting.region,
    rewrite({ text, holdsRawBytes, isCut }) {
      if (isCut)
        call.warn(
          'limit',
          "can't see what follows it: that is longer than limits.valueBytes, or too many tags wait for it.",
        );
      const output = attempt(() => rewrite(text), text);
      return holdsRawBytes ? output.withRawBytes() : output;
    },
  }));
}

export function inHead(call: Call, markup: Output): Html {
  if (!call.callable.parts.traits.head) throw new TypeError('tag.inHead needs head: true in the plugin.');
  const output = finished(markup, call);
  return callback(call, () => ({ kind: 'inHead', output })).inherit(output.provenance);
}

/** Finished output as a flow of its own: its callbacks run now, and nothing in it reaches the rest of the page. */
export function apart({ document }: Call, output: Html): Promise<string> {
  const channels = new Channels(document.ledger);
  channels.expectsMore = document.channels.expectsMore;
  return renderAside(output as Markup, document, { channels });
}

/** A callback that another callback makes is a follow-up. It finishes what that one began, so a spent budget doesn't refuse it. */
function callback(call: Call, run: (attempt: Attempt, flow: object) => CallbackResult): Markup {
  const { document } = call;
  const isFollowUp = document.isInCallback;
  if (!isFollowUp) document.ledger.spend(COST_TO_MAKE, call.root);
  call.own = (call.own ?? new Provenance()).include(PAGE_BOUND);
  const leaf: Callback = {
    kind: 'callback',
    run(flow) {
      document.ledger.work(COST_TO_RUN);
      return run((make, rest = '') => attempt(call, make, rest, isFollowUp), flow);
    },
    toMarker: () => document.markers.markerFor(leaf),
  };
  return new Markup().addLeaf(leaf).inherit(PAGE_BOUND);
}

/** A fault costs this tag alone, so the page's own `rest` still follows. */
function attempt(call: Call, make: () => Output, rest: string, isFollowUp: boolean): Markup {
  const { document, root } = call;
  const { ledger, isInCallback } = document;
  try {
    ledger.admitCallback(root, isFollowUp);
    document.isInCallback = true;
    const output = finished(make(), call);
    if (output.provenance?.isPrivate) refuseIfShared(call, 'shows the output of a private tag');
    ledger.deliverCallback(Math.max(0, output.size - rest.length), root, isFollowUp);
    if (output.provenance) document.limitLifetime(output.provenance);
    return output;
  } catch (error) {
    const diagnostic = failureDiagnostic(call.node, error);
    if (shouldReport(call, error)) document.report(diagnostic);
    return new Markup().add(replacementFor(call, diagnostic)).add(rest);
  } finally {
    document.isInCallback = isInCallback;
  }
}

function finished(value: Output, call: Call): Markup {
  const output = Markup.of(toPiece(value, call));
  if (output.pending) throw new TypeError('This output is not finished. Await promises and body.render() first.');
  return output;
}
