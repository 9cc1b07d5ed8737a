import { messageOf } from '../common/message-of.js';
import { ignore } from '../common/promises.js';
import { refuseUnknownKeys } from '../common/suggest.js';
import { isPending, Markup, type Piece, provenanceOf } from '../markup/markup.js';
import { isThenable } from '../markup/values.js';
import { FAILED_SECONDS, type Freshness, Provenance } from '../output/provenance.js';
import type { Runner } from '../registry/callable.js';
import type { Tag } from '../registry/plugin-types.js';
import { Failure } from '../source/diagnostics.js';
import type { Call } from './call.js';

// Provenance goes up the tree of calls as well as with the output, so it survives a filter or a plugin that makes a string.

const PAGE_BOUND = Provenance.of({ isPageBound: true });
const FAILED = Provenance.of({ maxAge: FAILED_SECONDS });

/** Asks a plugin how long this call's output holds. If it can't say, the tag still runs, and nothing may keep its output. */
export function readFreshness(call: Call, ask: Runner, tag: Tag<unknown>, state: object | undefined): void {
  call.own ??= new Provenance();
  try {
    const given = ask(factsOf(tag), state);
    if (isThenable(given)) given.then(ignore, ignore);
    // A class may have a function of that name for its own use.
    const isUnmeant = call.callable.parts.isClass && !isThenable(given) && !isFreshness(given);
    if (given === undefined || given === null || isUnmeant) return;
    const { maxAge = Number.POSITIVE_INFINITY, labels } = checked(given);
    call.own.limit(Math.max(0, maxAge), labels);
  } catch (error) {
    call.warn('plugin-warning', `keeps its page out of caches, since its freshness failed: ${messageOf(error)}`);
    call.own.limit(0);
  }
  call.document.limitLifetime(call.own);
}

/** The same tag without its body, and without the means to make output. */
function factsOf(tag: Tag<unknown>): Tag<unknown> {
  const { name, method, attrs, args, services, data, url, locale, timeZone } = tag;
  return { name, method, attrs, args, services, data, url, locale, timeZone } as Tag<unknown>;
}

function isFreshness(given: unknown): boolean {
  return typeof given === 'object' && given !== null && ('maxAge' in given || 'labels' in given);
}

function checked(given: unknown): Freshness {
  if (typeof given !== 'object' || given === null || isThenable(given))
    throw new TypeError("it must give { maxAge, labels } at once, and can't be async.");
  refuseUnknownKeys(given, ['maxAge', 'labels'], 'field');
  const { maxAge = 0, labels = [] } = given as Freshness;
  if (typeof maxAge !== 'number' || Number.isNaN(maxAge)) throw new TypeError('maxAge must be a number of seconds.');
  if (!Array.isArray(labels) || !labels.every((label) => typeof label === 'string' && label))
    throw new TypeError('labels must be an array of strings, such as ["post:7"].');
  return given;
}

export function refuseIfShared({ document }: Call, what: string): void {
  if (!document.options.shared) return;
  throw new Failure(
    'private',
    `${what}, but this page is for all visitors. Make the adapter's private option true for it.`,
  );
}

/** Gives output that a plugin is about to get the provenance of the calls beneath that plugin's, and perhaps its own. */
export function withProvenanceOf(call: Call, piece: Piece, includesOwn = false): Piece {
  const { preview } = call.document.options;
  if (!(isPending(piece) || call.beneath || includesOwn || preview)) return piece;
  const output = new Markup().add(piece).inherit(preview ? PAGE_BOUND : undefined);
  const stamp = () => output.inherit(call.beneath).inherit(includesOwn ? call.own : undefined);
  if (!output.pending) return stamp();
  // This reaction is the first, so it runs before the plugin or a cache learns that the output is finished.
  output.settled().then(stamp, ignore);
  return output;
}

/** Gives a finished call's output its provenance, and tells the call around it and the page. */
export function handOn(call: Call, piece: Piece): Piece {
  const output = new Markup().add(piece).inherit(call.beneath).inherit(call.own);
  const provenance = output.provenance as Provenance;
  if (provenance.isPrivate) refuseIfShared(call, 'shows the output of a private tag');
  if (provenance.publishes && call.own?.isPageBound) call.document.channels.expectsMore = true;
  if (provenanceOf(piece)) call.document.limitLifetime(provenance);
  tellOuter(call, provenance);
  return output;
}

/** `standIn` may throw, as inside a `try`. What a visitor gets in a private tag's place is no better for others. */
export function handOnFailure(call: Call, standIn: (call: Call) => Piece): Piece {
  const { reason } = call.task;
  const isRefused = reason instanceof Failure && reason.code === 'private';
  const output = new Markup();
  if (isRefused || [call.own, call.beneath].some((each) => each?.isPrivate || each?.isPageBound)) {
    output.inherit(PAGE_BOUND);
    tellOuter(call, PAGE_BOUND);
  }
  output.add(standIn(call));
  if (isRefused) return output;
  tellOuter(call, FAILED);
  return output.inherit(FAILED);
}

function tellOuter({ outer: { call } }: Call, provenance: Provenance): void {
  if (call) call.beneath = (call.beneath ?? new Provenance()).include(provenance);
}
