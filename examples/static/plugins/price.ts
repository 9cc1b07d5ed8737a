import { definePlugin, html } from 'tagloom';

const euros = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' });

export default definePlugin({
  description: 'Shows a price in euros.',
  example: '<price cents="850">',
  body: 'none',
  attrs: { cents: { type: 'integer', min: 0, required: true } },
  render: ({ attrs }) => html`<data value="${attrs.cents / 100}">${euros.format(attrs.cents / 100)}</data>`,
});
