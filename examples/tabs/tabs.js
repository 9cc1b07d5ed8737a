import { definePlugin, EditorError, html } from 'tagloom';
import script from './script.js';
import style from './style.js';

export default definePlugin({
  description: 'Shows one of several panels at a time.',
  example:
    '<tabs label="Seasons"><tabs:tab title="Spring">Sow the beans.</tabs:tab><tabs:tab title="Autumn">Lift the leeks.</tabs:tab></tabs>',
  body: 'required',
  display: 'block',
  excerpt: 'body',
  // Text in modules, not files read from disk, so that the package also works when it is bundled, as in Next.js.
  assets: { 'tabs.css': style, 'tabs.js': script },
  attrs: {
    label: { type: 'string', description: 'Names the row of tabs, for screen readers.' },
    open: { type: 'string', description: 'The title of the tab that shows at first.' },
  },
  render: ({ attrs, body }) => html`<tagloom-tabs data-label="${attrs.label}">${body}</tagloom-tabs>`,
  methods: {
    // A method, unlike a section, has checked attributes, and may stand inside an <if> or an <each>.
    tab: {
      description: 'One panel, inside tabs.',
      attrs: { title: { type: 'string', required: true, min: 1, description: "The text of the panel's tab." } },
      render({ name, attrs: { title }, body, parent }) {
        if (parent?.name !== name || parent.method) throw new EditorError(`put it directly inside ${name}.`);
        const isOpen = parent.attrs.open === title;
        return html`<section class="tabs-panel" data-title="${title}" data-open="${isOpen && ''}"><p class="tabs-title">${title}</p>${body}</section>`;
      },
    },
  },
});
