import { elementOf, FIELDS, type ParsedItem } from './xml-fields.js';

/** Returns a function that parses the repaired XML of one item's fields. */
export async function itemParser(): Promise<(fields: string) => Promise<ParsedItem>> {
  const { default: Parser } = await import('rss-parser');
  const parser = new Parser<unknown, ParsedItem>({
    customFields: { item: FIELDS.map(elementOf).map((name) => [name, name, { keepArray: true }]) },
  });
  return async (fields) =>
    (await parser.parseString(`<rss version="2.0"><channel><item>${fields}</item></channel></rss>`)).items[0];
}
