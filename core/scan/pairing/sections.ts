import { BodySpan, type Span, type Token } from '../tokens/token.js';

/** Sets a tag's body, and splits it at the section markers that the tag's plugin declares. */
export function divideBody(tag: Token, body: Span): void {
  const declared = tag.traits?.sections;
  tag.body = body;
  // If it were left as text, an `else` in the wrong tag would show both branches.
  const stray =
    body.nodes.length > 0 &&
    body.nodes.find(
      (node) => node.kind === 'marker' && !(node.syntax === tag.syntax && declared?.includes(node.label)),
    );
  if (stray && !tag.traits?.ignoresBody) {
    const message = `holds the marker "${stray.label}" of a tag around it. Close this tag before that marker.`;
    tag.problem ??= { code: 'stray-marker', message };
  }
  if (!declared?.length) return;

  const { source } = body;
  let owner = tag;
  let { start } = body;
  let nodes: Token[] = [];
  for (const node of body.nodes) {
    const isOwn = node.syntax === tag.syntax && declared.includes(node.label);
    if (isOwn && node.kind === 'marker') {
      owner.body = new BodySpan(source, start, node.start, nodes);
      tag.sections ??= [];
      tag.sections.push(node);
      owner = node;
      start = node.end;
      nodes = [];
    } else nodes.push(isOwn && node.kind === 'markerEnd' ? node.show(0, 0) : node);
  }
  owner.body = new BodySpan(source, start, body.end, nodes);
}
