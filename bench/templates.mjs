// A compiled list of 1,000 rows, each with three slots and one condition.
import assert from 'node:assert/strict';
import Handlebars from 'handlebars';
import { Liquid } from 'liquidjs';
import { createEngine, html } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { printRace, race } from './support/race.mjs';

const rows = Array.from({ length: 1000 }, (_, id) => ({
  url: `/items/${id}`,
  name: `Salt & pepper ${id}`,
  price: id * 2,
  sale: id % 3 === 0,
}));
const row = '<li><a href="{{ row.url }}">{{ row.name }}</a> {{ row.price }}';

const ours = createEngine({ plugins: templateTags }).compile(
  `<ul><each of="rows" as="row">${row}<if test="row.sale"> <b>Sale</b></if></li></each></ul>`,
);
const liquid = new Liquid({ outputEscape: 'escape' });
const liquidTemplate = liquid.parse(
  `<ul>{% for row in rows %}${row}{% if row.sale %} <b>Sale</b>{% endif %}</li>{% endfor %}</ul>`,
);
const handlebars = Handlebars.compile(
  `<ul>{{#each rows as |row|}}${row}{{#if row.sale}} <b>Sale</b>{{/if}}</li>{{/each}}</ul>`,
);

/** The same escaping with nothing to look up or to count, which no template can beat. */
const asCode = () =>
  html`<ul>${rows.map(({ url, name, price, sale }) => html`<li><a href="${url}">${name}</a> ${price}${sale && html` <b>Sale</b>`}</li>`)}</ul>`;

// Buffer.from flattens the result, which a server would have to do as well.
const contenders = {
  LiquidJS: async () => Buffer.from(liquid.renderSync(liquidTemplate, { rows })),
  Tagloom: async () => Buffer.from(await ours.render({ rows })),
  'bound: html`…` in code': async () => Buffer.from(String(asCode())),
  Handlebars: async () => Buffer.from(handlebars({ rows })),
};
for (const run of Object.values(contenders)) assert.deepEqual(await run(), await contenders.LiquidJS());
const times = await race(contenders);
printRace('1,000 rows', times, 'Handlebars');
if (times.Tagloom > times.Handlebars) process.exitCode = 1;
