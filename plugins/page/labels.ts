import type { DefinedPlugin } from '../../core/index.js';

/** A site's labels for a plugin are either the same on all pages, or a function of the page's locale. */
type LabelsOption<Labels> = Partial<Labels> | ((locale: string) => Partial<Labels> | undefined);

export type Labelled<Labels> = DefinedPlugin & { labels(given: LabelsOption<Labels>): DefinedPlugin };

/** Returns the plugin in English, with a `labels` method that returns the same plugin with other labels. */
export function labelled<Labels extends Record<string, string>>(
  english: Labels,
  create: (labelsFor: (locale: string) => Labels) => DefinedPlugin,
): Labelled<Labels> {
  function labels(given: LabelsOption<Labels>): DefinedPlugin {
    if (typeof given === 'function') return create((locale) => completed(given(locale) ?? {}, english));
    const fixed = completed(given, english);
    return create(() => fixed);
  }
  return Object.defineProperty(labels({}), 'labels', { value: labels }) as Labelled<Labels>;
}

function completed<Labels extends Record<string, string>>(given: Partial<Labels>, english: Labels): Labels {
  const known = `The labels are: ${Object.keys(english).join(', ')}.`;
  if (typeof given !== 'object' || given === null) throw new TypeError(`Give the labels as an object. ${known}`);
  const entries = Object.entries(given).filter(([, text]) => text !== undefined);
  for (const [name, text] of entries) {
    if (!Object.hasOwn(english, name)) throw new TypeError(`There is no label "${name}". ${known}`);
    if (typeof text !== 'string' || !text.trim()) throw new TypeError(`The label "${name}" must be text.`);
  }
  return { ...english, ...Object.fromEntries(entries) };
}
