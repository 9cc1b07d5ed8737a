import { Hole, Markup, type Piece } from '../markup/markup.js';
import type { Pending } from '../output/leaves.js';
import type { Call } from './call.js';

/** Finished output, around calls that have run out of time and may be deferred. */
export type Shell = (Markup | Pending)[];

/** Waits for all that `piece` waits for, but for the calls that can be deferred. Rejects if the piece does. */
export async function shellOf(piece: Piece): Promise<Shell> {
  const markup = Markup.of(piece);
  if (markup instanceof Hole) return fill(markup);
  if (!markup.pending) return [markup];
  const shell: Shell = [];
  for (const part of [...(markup.parts ?? []), markup.tail]) {
    const isNested = part instanceof Markup && (part.pending || part instanceof Hole);
    if (isNested) for (const inner of await shellOf(part)) shell.push(inner);
    else if (typeof part === 'string') shell.push(new Markup().add(part).inherit(markup.provenance));
    else if (part instanceof Markup) shell.push(part);
    else if (part.kind === 'page' || part.kind === 'callback') shell.push(new Markup().addLeaf(part));
    else shell.push(new Markup().addDirective(part, await finished(part.content as Markup)));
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

/** Resolves if the call is still running when its time is up. */
function overdue(call: Call, awaited: Promise<Piece>): Promise<Shell> {
  const { document, assetLinks } = call;
  return new Promise((resolve) => {
    const output = awaited.then(finished).catch((error) => (document.aborted ? Promise.reject(error) : new Markup()));
    const placeholder = () => (call.isOver ? undefined : call.placeholder());
    const pending: Pending = { kind: 'pending', deferral: { placeholder, output } };
    // The placeholder needs the plugin's styles, and so may a later tag, which must not wait for them.
    const cancel = document.clock.after(call.timeToDefer, () =>
      resolve(assetLinks ? [assetLinks, pending] : [pending]),
    );
    output.then(cancel, cancel);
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
