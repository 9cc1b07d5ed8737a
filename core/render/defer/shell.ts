import { Hole, ignore, Markup, type Piece } from '../../markup/markup.js';
import type { Call } from '../call.js';
import { MAX_DELAY } from '../tasks/timed-task.js';

/** A call that has run out of time, with what it gives once it is done. */
export interface Late {
  readonly call: Call;
  readonly output: Promise<Piece>;
}

/** Finished output, with calls in it that may be left for later. */
export type Shell = (Markup | Late)[];

/** Waits for all that `piece` waits for, but for the calls that can be deferred. Rejects if the piece does. */
export async function shellOf(piece: Piece): Promise<Shell> {
  const markup = Markup.of(piece);
  if (markup instanceof Hole) return fill(markup);
  if (!markup.pending) return [markup];
  const shell: Shell = [];
  for (const part of [...(markup.parts ?? []), markup.tail]) {
    const isNested = part instanceof Markup && (part.pending || part instanceof Hole);
    if (isNested) for (const inner of await shellOf(part)) shell.push(inner);
    else if (typeof part === 'string' || part instanceof Markup) shell.push(Markup.of(part));
    else if (part.kind === 'page' || part.kind === 'step') shell.push(new Markup().addLeaf(part));
    else shell.push(new Markup().addMarker(part.kind, part.key, await finished(part.content as Markup)));
  }
  return shell;
}

async function fill({ awaited, draft }: Hole): Promise<Shell> {
  const early =
    draft && (isCall(draft) && draft.mayDefer ? overdue(draft, awaited) : draft.output && lateOnly(draft.output));
  const done = awaited.then(() => undefined);
  return (await Promise.race([done, (early ?? done).then((shell) => shell ?? done)])) ?? shellOf(await awaited);
}

function isCall(draft: object): draft is Call {
  return 'mayDefer' in draft;
}

function overdue(call: Call, awaited: Promise<Piece>): Promise<Shell> {
  return new Promise((resolve) => {
    const output = awaited.then(finished);
    const timer = setTimeout(() => resolve([{ call, output }]), Math.min(call.timeToDefer, MAX_DELAY));
    output.catch(ignore).then(() => clearTimeout(timer));
  });
}

/** With nothing left for later, the call that made it is about to finish, and may yet fail. */
export function lateOnly(output: Markup): Promise<Shell | undefined> {
  return shellOf(output).then(
    (shell) => (shell.every((part) => part instanceof Markup) ? undefined : shell),
    () => undefined,
  );
}

async function finished(piece: Piece): Promise<Markup> {
  const markup = Markup.of(piece);
  await markup.settled();
  return markup;
}
