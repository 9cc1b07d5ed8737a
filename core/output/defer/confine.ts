import { idsOf } from '../../scan/elements/end-rules.js';
import type { OpenElements } from '../../scan/elements/open-elements.js';
import { Follower } from '../../scan/follower.js';
import { utf8 } from '../../source/encoding/codec.js';

const NOSCRIPT = idsOf('noscript');

/**
 * Makes markup self-contained, so that it closes everything that it opens and can't close a template or a marked range
 * around it.
 */
export function confine(markup: string): string {
  const bytes = utf8.encode(markup.replace(/<(?=plaintext|\?(?:start|end)\b)/gi, '&lt;'));
  let confined = '';
  let from = 0;
  let templates = 0;
  const follower: Follower = new Follower(({ element, start, end }, isEndTag) => {
    if (element.name !== 'template') return;
    // A `<template>` tag opens no template in SVG or MathML, or in `<noscript>` while scripts are enabled.
    if (!isEndTag) templates += follower.markup.foreign.isOpen || follower.elements.depthOf(NOSCRIPT) ? 0 : 1;
    else if (templates > 0) templates--;
    else {
      confined += utf8.decode(bytes.subarray(from, start));
      from = end;
    }
  });
  follower.read(bytes);
  confined += utf8.decode(bytes.subarray(from)) + returnToText(follower);
  return confined + endTags(follower.elements, 0, 'template') + '</template>'.repeat(templates);
}

/** Returns the markup that ends the tag, comment or raw text that the follower is in, and feeds it to the follower. */
export function returnToText(follower: Follower): string {
  let added = '';
  for (let tries = 0; tries < 4 && follower.markup.mode !== 'text'; tries++) {
    const { mode, rawText } = follower.markup;
    const ending = mode === 'raw' ? `</${rawText.name}>` : mode === 'tag' ? `"'>` : mode === 'cdata' ? ']]>' : '-->';
    follower.read(utf8.encode(ending));
    added += ending;
  }
  return added;
}

/** Returns the end tags of the elements that are open inside the element at `depth`. */
export function endTags(elements: OpenElements, depth: number, except?: string): string {
  let tags = '';
  for (let at = elements.depth; at > depth; at--) {
    const { name } = elements.at(at);
    if (name !== except && /^[\w:-]+$/.test(name)) tags += `</${name}>`;
  }
  return tags;
}
