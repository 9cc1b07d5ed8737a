import type { Span, Token } from '../tokens/token.js';

const BREAKS = String.raw`(?:\s*<br\s*/?>)+\s*`;
const LEADING = new RegExp(`^${BREAKS}`, 'i');
const TRAILING = new RegExp(`${BREAKS}$`, 'i');
/** Line breaks are searched for within this many bytes of a tag. */
const NEAR = 64;
/** The tags of a paragraph are searched for within this many bytes of a tag. */
const FAR = 16_384;

/** Clears the bodies of a block tag of what editors leave around tags: line breaks, and halves of paragraphs. */
export function tidyBlock(tag: Token, closer: Token): void {
  const owners = [tag, ...(tag.sections ?? [])];
  // The last section goes first, so that in `<p>[tabs][tab]` the inner tag gets the paragraph.
  const prefixes = owners
    .toReversed()
    .map((owner) => takeParagraphStart(owner))
    .reverse();
  owners.forEach((owner, index) => {
    if (!owner.body) return;
    const next = owners[index + 1] ?? closer;
    const suffix = takeParagraphEnd(owner.body, next);
    const body = withoutBreaks({
      ...owner.body,
      start: Math.max(owner.body.start, index ? owner.end : 0),
      end: next.start,
    });
    owner.body = prefixes[index] || suffix ? { ...body, prefix: prefixes[index], suffix } : body;
  });
  tag.end = closer.end;
}

/** Claims and returns the `<p>` before an opener or a marker, if its `</p>` is inside the body. */
function takeParagraphStart({ edge, body, at }: Token): string | undefined {
  if (!edge || !body || edge.isMoved || edge.start >= at) return undefined;
  if (paragraphTags(body, body.start, Math.min(body.end, body.start + FAR))[0] !== '</p') return undefined;
  edge.isMoved = true;
  edge.neighbour.start = edge.start;
  return body.source.text(edge.start, edge.end).replace(TRAILING, '');
}

/** Claims and returns the `</p>` after a closer or a marker, if its `<p>` is inside the body. */
function takeParagraphEnd(body: Span, { edge, at, source }: Token): string | undefined {
  if (!edge || edge.isMoved || edge.start < at) return undefined;
  if (paragraphTags(body, Math.max(body.start, body.end - FAR), body.end).at(-1) !== '<p') return undefined;
  edge.isMoved = true;
  edge.neighbour.end = edge.end;
  return source.text(edge.start, edge.end).replace(LEADING, '');
}

function paragraphTags({ source }: Span, start: number, end: number): string[] {
  return (
    source
      .ascii(start, end)
      .toLowerCase()
      .match(/<\/?p(?=[\s>])/g) ?? []
  );
}

/** Drops the line breaks at a body's ends, and any that stand alone between two block tags in the body. */
function withoutBreaks(body: Span): Span {
  const { source, nodes } = body;
  const breaks = (pattern: RegExp, from: number, to: number) => pattern.exec(source.ascii(from, to))?.[0].length ?? 0;
  for (let index = 1; index < nodes.length; index++) {
    const [before, after] = [nodes[index - 1], nodes[index]];
    const gap = after.start - before.end;
    if (gap <= NEAR && isBlock(before) && isBlock(after) && breaks(LEADING, before.end, after.start) === gap) {
      before.source = source;
      before.end = after.start;
    }
  }
  const start = body.start + breaks(LEADING, body.start, Math.min(nodes[0]?.start ?? body.end, body.start + NEAR));
  const end = body.end - breaks(TRAILING, Math.max(nodes.at(-1)?.end ?? start, body.end - NEAR), body.end);
  return { source, start, end, nodes };
}

function isBlock({ kind, traits }: Token): boolean {
  return kind === 'open' && traits?.display === 'block';
}
