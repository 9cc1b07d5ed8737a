import { suggest } from '../../../../core/common/suggest.js';
import type { TagInfo } from '../../../../core/index.js';
import { defineCommand, UsageError } from '../flags/command.js';
import { projectFlags } from '../flags/project-flags.js';
import { describeAttribute, describeTag } from '../printing/describe-tag.js';
import { htmlData } from '../printing/html-data.js';
import { columns, print } from '../printing/terminal.js';
import { withProject } from '../project/project.js';

export default defineCommand({
  args: '[TAGS…]',
  help: 'Shows every tag, or the named ones, with attributes and an example.',
  flags: {
    json: { description: 'Print them as a JSON array' },
    'html-data': { description: "Print VS Code's HTML custom data, for completion and hover help" },
    ...projectFlags,
  },
  async run(names, flags) {
    if (flags.json && flags['html-data']) throw new UsageError('Choose one of --json and --html-data.');
    const tags = await withProject(flags, ({ engine }) => selectTags(engine.tags, names));
    if (flags.json || flags['html-data']) print(JSON.stringify(flags.json ? tags : htmlData(tags), null, 2));
    else print(tags.map(describe).join('\n\n'));
    return 0;
  },
});

/** Returns the named tags, or all of them, sorted by name. A plugin's name also selects its methods. */
function selectTags(tags: readonly TagInfo[], names: string[]): TagInfo[] {
  const matches = (tag: TagInfo, name: string) => `${tag.name}:`.startsWith(`${name.toLowerCase()}:`);
  const unknown = names.find((name) => !tags.some((tag) => matches(tag, name)));
  if (unknown !== undefined) {
    const known = tags.map(({ name }) => name);
    throw new Error(`There is no tag "${unknown}". ${suggest(unknown, known)}`);
  }
  return tags
    .filter((tag) => names.length === 0 || names.some((name) => matches(tag, name)))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

function describe(tag: TagInfo): string {
  const attributes = Object.entries(tag.attrs ?? {}).map(([name, spec]) => [name, describeAttribute(spec)]);
  const indented = (text: string | undefined) => text?.replace(/^/gm, '  ');
  return [
    tag.name,
    indented(describeTag(tag) || undefined),
    indented(tag.example && `Example: ${tag.example}`),
    columns(attributes, '    '),
  ]
    .filter(Boolean)
    .join('\n');
}
