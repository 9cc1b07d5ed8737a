import { Assembler } from '../markup/assembler.js';
import type { Writer } from '../markup/leaves.js';
import { ignore, isPending, Markup, type Piece, sizeOf } from '../markup/markup.js';
import type { Source } from '../source/source.js';
import { Patches } from './defer/patches.js';
import { type Late, type Shell, shellOf } from './defer/shell.js';
import type { DocumentContext } from './document-context.js';
import { Queue } from './queue.js';

interface Entry {
  readonly piece: Piece;
  /** What it adds to the backlog, once it is finished. */
  size: number | undefined;
  /** What can be written of it before then, the last part first. */
  shell?: Shell;
  /** Some of that has been written. */
  isBegun?: boolean;
}

export interface OutputListener {
  /** Something has finished. */
  pump(): void;
  abort(reason: unknown): void;
}

/** Even empty output takes memory while it waits. */
const ENTRY_BYTES = 32;

/** Writes the output of a document in order, however its calls finish. */
export class OrderedOutput {
  /** The size of the finished output that waits behind a call. */
  backlog = 0;
  /** Top-level calls that have not finished. */
  running = 0;
  readonly #entries = new Queue<Entry>();
  readonly #assembler: Assembler;
  readonly #patches: Patches | undefined;
  readonly #listener: OutputListener;
  /** The late calls that had to be waited for, with their output once it is there. */
  #awaited: WeakMap<Late, Piece | undefined> | undefined;
  #isFlushed = false;

  constructor(document: DocumentContext, writer: Writer, listener: OutputListener) {
    const { runtime, options } = document;
    this.#listener = listener;
    this.#patches = document.defer === undefined ? undefined : new Patches(writer, options, () => listener.pump());
    this.#assembler = new Assembler(this.#patches ?? writer, document.assemblyRules(runtime.holdsHead));
  }

  addPage(source: Source, start: number, end: number): void {
    if (this.#entries.first) this.add(new Markup().addPage(source, start, end));
    else this.#assembler.page(source, start, end);
  }

  add(piece: Piece): void {
    if (isPending(piece)) this.#await(piece);
    else if (!this.#entries.first) this.#assembler.write(piece);
    else {
      const size = sizeOf(piece) + ENTRY_BYTES;
      this.#entries.push({ piece, size });
      this.backlog += size;
    }
  }

  /** Writes all that nothing unfinished precedes. */
  drain(): void {
    for (let entry = this.#entries.first; entry; entry = this.#entries.first) {
      if (entry.size !== undefined && !entry.isBegun) this.#assembler.write(entry.piece);
      else if (!this.#writeShell(entry)) return;
      this.#entries.shift();
      this.backlog -= entry.size ?? 0;
      entry.size = 0;
    }
  }

  /** For when no more will be added. Says whether all is written. */
  finish(): boolean {
    const patches = this.#patches;
    // A deferred call may yet publish to a subscription.
    if (this.#entries.first || (this.#assembler.isSubscribed && patches?.owed)) return false;
    if (!this.#isFlushed) {
      this.#isFlushed = true;
      this.#assembler.end();
      patches?.end();
    }
    return !patches?.owed;
  }

  #await(piece: Markup): void {
    const entry: Entry = { piece, size: undefined };
    this.#entries.push(entry);
    this.running++;
    piece.settled().then(
      () => {
        this.running--;
        if (entry.size === undefined) {
          entry.size = piece.size + ENTRY_BYTES;
          this.backlog += entry.size;
        }
        this.#listener.pump();
      },
      (error) => this.#listener.abort(error),
    );
    if (!this.#patches) return;
    shellOf(piece).then((shell) => {
      entry.shell = shell.reverse();
      this.#listener.pump();
    }, ignore);
  }

  /** Says whether all of it is written. */
  #writeShell(entry: Entry): boolean {
    const { shell } = entry;
    if (!shell) return false;
    entry.isBegun = true;
    for (let part = shell.at(-1); part !== undefined; part = shell.at(-1)) {
      if (part instanceof Markup) this.#assembler.write(part);
      else if (!this.#writeLate(part)) return false;
      shell.pop();
    }
    return true;
  }

  #writeLate(late: Late): boolean {
    const { call } = late;
    this.#awaited ??= new WeakMap();
    const awaited = this.#awaited;
    if (!awaited.has(late)) {
      const output = late.output.catch((error) => (call.document.aborted ? Promise.reject(error) : ''));
      const placeholder = call.isOver || this.#assembler.isHolding ? undefined : call.placeholder();
      const aside = () => output.then((piece) => this.#assembler.aside(piece));
      // The placeholder needs the plugin's styles, and so may a later tag, which must not wait for them.
      if (placeholder !== undefined && call.assetLinks) this.#assembler.write(call.assetLinks);
      if (placeholder !== undefined && this.#patches?.leave(placeholder, aside)) return true;
      awaited.set(late, undefined);
      output.then((piece) => {
        awaited.set(late, piece);
        this.#listener.pump();
      }, ignore);
    }
    const piece = awaited.get(late);
    if (piece !== undefined) this.#assembler.write(piece);
    return piece !== undefined;
  }
}
