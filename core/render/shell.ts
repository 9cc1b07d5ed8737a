import { Hole, Markup, type MarkupLike } from '../markup/markup.js';
import type { Pending } from '../output/leaves.js';
import type { Call } from './call.js';

/** Finished output, interleaved with the calls that are still running after the `defer` delay and may be deferred. */
export type Shell = (Markup | Pending)[];

/** Waits for everything in `output` except the calls that can be deferred. Rejects if `output` fails. */
export async function shellOf(output: MarkupLike): Promise<Shell> {
  const markup = Markup.of(output);
  if (markup instanceof Hole) return shellOfHole(markup);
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

async function shellOfHole({ awaited, draft }: Hole): Promise<Shell> {
  const early =
    draft &&
    (isCall(draft) && draft.mayDefer
      ? shellWhenOverdue(draft, awaited)
      : draft.output && shellIfDeferred(draft.output));
  const done = awaited.then(() => undefined);
  return (await Promise.race([done, (early ?? done).then((shell) => shell ?? done)])) ?? shellOf(await awaited);
}

function isCall(draft: object): draft is Call {
  return 'mayDefer' in draft;
}

/** Resolves only if the call is still running when the `defer` delay has passed. */
function shellWhenOverdue(call: Call, awaited: Promise<MarkupLike>): Promise<Shell> {
  const { document, assetLinks } = call;
  return new Promise((resolve) => {
    const output = awaited.then(finished).catch((error) => (document.aborted ? Promise.reject(error) : new Markup()));
    const placeholder = () => (call.isOver ? undefined : call.placeholder());
    const pending: Pending = { kind: 'pending', deferral: { placeholder, output } };
    // The asset links are written first, because the placeholder needs the plugin's styles, and a later tag that needs
    // them must not wait for this call.
    const cancel = document.clock.after(call.timeToDefer, () =>
      resolve(assetLinks ? [assetLinks, pending] : [pending]),
    );
    output.then(cancel, cancel);
  });
}

/**
 * Resolves to the shell of `output` only if the shell has a deferred call. Otherwise the call that produced `output` is
 * about to finish and may still fail, so its output must not be written early.
 */
export function shellIfDeferred(output: Markup): Promise<Shell | undefined> {
  return shellOf(output).then(
    (shell) => (shell.every((part) => part instanceof Markup) ? undefined : shell),
    () => undefined,
  );
}

async function finished(output: MarkupLike): Promise<Markup> {
  const markup = Markup.of(output);
  await markup.settled();
  return markup;
}
