import { splitAtRawBytes } from '../source/raw-bytes.js';
import { Markup, type Piece, provenanceOf } from './markup.js';

/** Finished output with the bytes for which `readKeepingBytes` gave stand-ins. */
export function withRawBytes(piece: Piece): Markup {
  const output = new Markup().inherit(provenanceOf(piece));
  Markup.of(piece).forEachLeaf((leaf) => {
    if (typeof leaf !== 'string') {
      if ('content' in leaf) output.addDirective(leaf, withRawBytes(leaf.content as Markup));
      else output.addLeaf(leaf);
      return;
    }
    for (const part of splitAtRawBytes(leaf)) {
      if (typeof part === 'string') output.add(part);
      else output.addPage(part, 0, part.end);
    }
  });
  return output;
}
