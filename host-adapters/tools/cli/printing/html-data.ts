import type { AttrSpec, TagInfo } from '../../../../core/index.js';
import { describeAttribute, describeTag } from './describe-tag.js';

/** Returns the tag catalogue in the format of VS Code's `html.customData`. */
export function htmlData(tags: readonly TagInfo[]): object {
  const names = new Set(tags.map(({ name }) => name));
  const markers = [...new Set(tags.flatMap(({ sections }) => sections))].filter((name) => !names.has(name));
  return { version: 1.1, tags: [...tags.map(tagData), ...markers.map((name) => markerData(name, tags))] };
}

function tagData(tag: TagInfo): object {
  // The description is plain text, so it is escaped. Markdown would otherwise hide text such as <include>.
  const prose = describeTag(tag).replace(/[\\`*_[\]<>&#]/g, '\\$&');
  const example = tag.example && `\`\`\`\`html\n${tag.example}\n\`\`\`\``;
  return {
    name: tag.name,
    description: { kind: 'markdown', value: [prose, example].filter(Boolean).join('\n\n') },
    attributes: Object.entries(tag.attrs ?? {}).map(([name, spec]) => attributeData(name, spec)),
    // VS Code inserts no closing tag for a void tag.
    void: tag.body === 'none',
  };
}

function attributeData(name: string, spec: AttrSpec): object {
  // A boolean that defaults to true is written only to turn it off, so it needs a value.
  const choices = spec.oneOf ?? (spec.type === 'boolean' && spec.default === true ? ['true', 'false'] : undefined);
  return {
    name,
    description: { kind: 'plaintext', value: describeAttribute(spec) },
    values: choices?.map((value) => ({ name: String(value) })),
    // In VS Code, the value set `v` marks an attribute that needs no value.
    valueSet: spec.type === 'boolean' && !choices ? 'v' : undefined,
  };
}

function markerData(name: string, tags: readonly TagInfo[]): object {
  const owners = tags.filter(({ sections }) => sections.includes(name)).map((tag) => tag.name);
  return { name, description: `Starts a section of: ${owners.join(', ')}.`, attributes: [], void: true };
}
