import type { AttrSpec, TagInfo } from '../../../../core/index.js';

/** The unit of `min` and `max` for each attribute type. */
const UNITS: Readonly<Record<string, string>> = { list: ' items', url: ' URLs', number: '', integer: '' };

/** Returns a line such as `How many items. (integer, 1 to 100, default 5)`. */
export function describeAttribute(spec: AttrSpec): string {
  return `${spec.description ?? ''} (${rulesOf(spec)})`.trim();
}

function rulesOf({ type, required, default: preset, min, max, oneOf, aliases }: AttrSpec): string {
  const unit = UNITS[type] ?? ' characters';
  const range = min === undefined ? `at most ${max}` : max === undefined ? `at least ${min}` : `${min} to ${max}`;
  return [
    type,
    required && 'required',
    (min !== undefined || max !== undefined) && range + unit,
    oneOf && `one of ${oneOf.join(' | ')}`,
    preset !== undefined && preset !== null && preset !== '' && `default ${JSON.stringify(preset)}`,
    aliases?.length && `also written ${aliases.join(' or ')}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** Returns the tag's description, followed by notes on its body, its sections and whether it depends on the visitor. */
export function describeTag({ description, body, sections, private: isPrivate }: TagInfo): string {
  return [
    description,
    { none: 'Takes no body.', required: 'Needs a body.', optional: '' }[body],
    sections.length > 0 && `Sections: ${sections.join(', ')}.`,
    isPrivate && 'Depends on the visitor.',
  ]
    .filter(Boolean)
    .join(' ');
}
