import { html } from 'tagloom';

export const data = {
  user: { name: 'Ada', admin: true },
  items: ['a', 'b'],
  none: [],
  nothing: null,
  text: 'a <b> & c',
  price: 3.5,
  yesterday: new Date(Date.now() - 86_400_000),
  total: () => 42,
};

const box = {
  attrs: { title: { type: 'string', default: 'Note' } },
  display: 'block',
  render: ({ attrs, args, body }) => html`<div title="${attrs.title}">${args}${body}</div>`,
  methods: { count: () => 3 },
};
const cookie = {
  private: true,
  render: ({ attrs, request }) =>
    new URLSearchParams(request.headers.get('cookie').replaceAll('; ', '&')).get(attrs.name),
};

export const plugins = { box, cookie };
