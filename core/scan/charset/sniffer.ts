import { hasText, partOf } from '../../source/bytes.js';
import { encodingNamed } from '../../source/encoding/codec.js';
import { Source } from '../../source/source.js';
import { Window } from '../../source/window.js';
import { elementAttributes } from '../elements/element-attributes.js';
import type { ElementWatcher, OrdinaryTag } from '../elements/element-watcher.js';
import { elementScanner } from '../follower.js';
import type { Scanner } from '../scanner.js';
import { Searcher } from '../search/searcher.js';

/** Browsers look this far for a `<meta>`, and also accept a later one that is still in the head. */
const PRESCAN_BYTES = 1024;
const HEAD_BYTES = 16 * 1024;
const HEAD_ELEMENTS = new Set(['html', 'head', 'title', 'meta', 'link', 'base', 'script', 'style', 'noscript']);

const WORD = 'charset';
const UTF8_SPELLINGS = ['="utf-8', '=utf-8', "='utf-8"];

const BYTE_ORDER_MARKS = [
  { encoding: 'utf-8', bytes: [0xef, 0xbb, 0xbf] },
  { encoding: 'utf-16le', bytes: [0xff, 0xfe] },
  { encoding: 'utf-16be', bytes: [0xfe, 0xff] },
];

/** Finds a page's encoding. It tries a byte-order mark, the given charset and `<meta>`, and falls back to UTF-8. */
export class Sniffer implements ElementWatcher {
  readonly #given: string | undefined;
  readonly #window = new Window();
  #scanner: Scanner | undefined;
  #declared: string | undefined;
  #inHead = true;

  constructor(charset: string | undefined) {
    this.#given = encodingNamed(charset);
  }

  /** Returns the encoding as soon as the bytes so far determine it. */
  write(chunk: Uint8Array, final: boolean): string | undefined {
    if (this.#window.source.end === 0 && !this.#given && isSurelyUtf8(chunk, final)) return 'utf-8';
    const seen = this.#window.source.end;
    const { bytes } = this.#window.append(partOf(chunk, 0, HEAD_BYTES - seen), 0);
    // The page is read a little at a time, so that scanning stops soon after the answer.
    for (let end = seen + PRESCAN_BYTES / 2; ; end += PRESCAN_BYTES / 2) {
      const encoding = this.#read(new Source(partOf(bytes, 0, end)), final && end >= bytes.length);
      if (encoding || end >= bytes.length) return encoding;
    }
  }

  #read(source: Source, final: boolean): string | undefined {
    const head = source.bytes;
    const mark = BYTE_ORDER_MARKS.find(({ bytes }) =>
      bytes.every((byte, at) => at >= head.length || head[at] === byte),
    );
    if (mark && head.length >= mark.bytes.length) return mark.encoding;
    if (mark && !final) return undefined;
    if (this.#given) return this.#given;
    this.#scanner ??= elementScanner(this);
    const isLast = final || head.length >= HEAD_BYTES;
    this.#scanner.scan(source, isLast);
    const isOver = isLast || (!this.#inHead && this.#scanner.position >= PRESCAN_BYTES);
    return this.#declared ?? (isOver ? 'utf-8' : undefined);
  }

  startTag({ element: { name }, source, start, end }: OrdinaryTag): void {
    if (!HEAD_ELEMENTS.has(name)) this.#inHead = false;
    if (name !== 'meta' || this.#declared || (!this.#inHead && start >= PRESCAN_BYTES)) return;
    if (!/charset/i.test(source.text(start, end))) return;
    const attributes = elementAttributes(source, start, end);
    const type = attributes.get('http-equiv')?.toLowerCase() === 'content-type' ? attributes.get('content') : '';
    const encoding = encodingNamed(attributes.get('charset') ?? /charset\s*=\s*([^\s;]+)/i.exec(type ?? '')?.[1]);
    // A page whose <meta> could be read as ASCII is not UTF-16.
    this.#declared = encoding?.startsWith('utf-16') ? 'utf-8' : encoding;
  }

  endTag(): void {}
}

/** Returns true if the whole head is available and names no encoding but UTF-8, so that no scan is needed. */
function isSurelyUtf8(page: Uint8Array, final: boolean): boolean {
  if ((!final && page.length < HEAD_BYTES) || page[0] >= 0xfe) return false;
  const end = Math.min(page.length, HEAD_BYTES);
  const searcher = new Searcher();
  searcher.reset(page, end);
  if (!searcher.isFast) return false;
  searcher.horizon(0);
  for (let at = searcher.findWord(WORD, 0, end); at + WORD.length <= end; at = searcher.findWord(WORD, at + 1, end)) {
    if (!UTF8_SPELLINGS.some((spelling) => hasText(page, at + WORD.length, spelling))) return false;
  }
  return true;
}
