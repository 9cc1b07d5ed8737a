import { LESS_THAN } from '../../source/bytes.js';
import { Source } from '../../source/source.js';
import { Extents } from '../elements/extents.js';
import { OrdinaryMarkup } from '../elements/ordinary-markup.js';
import { Searcher } from '../search/searcher.js';
import { isWaiting } from '../search/waiting.js';

/**
 * Returns whether a smart tag ends inside a quoted value, a comment or raw text that starts in the tag. To a browser or
 * a sanitiser, the markup after such a tag is harmless text, and removing the tag would make that markup live.
 */
export function leavesMarkupOpen(tag: Uint8Array): boolean {
  const source = new Source(tag);
  const searcher = new Searcher();
  searcher.reset(tag);
  const markup = new OrdinaryMarkup(searcher, new Extents(), {});
  for (let at = 0; !isWaiting(at) && at < tag.length; ) {
    if (markup.mode !== 'text') at = markup.resume(source, searcher, at);
    else at = tag[at] === LESS_THAN ? markup.enter(source, at) : at + 1;
  }
  return markup.hidesMarkup;
}
