import { Parser } from 'htmlparser2';
import type { ParsedField, ParsedItem } from './xml-fields.js';

async function parseItem(fields: string): Promise<ParsedItem> {
  const item: ParsedItem = {};
  let field: Required<ParsedField>;
  new Parser(
    {
      onopentag(element, attributes) {
        field = { _: '', $: attributes };
        item[element] = [...(item[element] ?? []), field];
      },
      ontext(text) {
        field._ += text;
      },
    },
    { xmlMode: true },
  ).end(fields);
  return item;
}

// rss-parser can't run on edge runtimes. Its main entry needs node:http. Its browser bundle evaluates strings, which
// Next.js refuses, and expects a global `this`, which workerd's modules lack.
export const itemParser = async () => parseItem;
