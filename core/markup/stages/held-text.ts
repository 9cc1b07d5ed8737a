import type { Source } from '../../source/source.js';
import { type Text, type Writer, writeText } from '../leaves.js';

/** A writer that keeps what it gets. */
export class HeldText implements Writer {
  texts: Text[] = [];
  size = 0;

  text(markup: string): void {
    this.texts.push(markup);
    this.size += markup.length;
  }

  page(source: Source, start: number, end: number): void {
    this.texts.push({ kind: 'page', source, start, end });
    this.size += end - start;
  }

  release(writer: Writer): void {
    for (const text of this.texts.splice(0)) writeText(writer, text);
  }
}
