import { definePlugin, html, raw } from 'tagloom';

/** Prints what the engine handed over: ⟨name attr=value|body⟩. */
async function describeCall({ name, attrs, body }) {
  const words = [name, ...Object.keys(attrs).map((key) => `${key}=${attrs[key]}`)];
  return body ? html`${raw(`⟨${words.join(' ')}|`)}${body}⟩` : raw(`⟨${words.join(' ')}⟩`);
}

class Tally {
  static body = 'none';
  static methods = ['total'];
  #sum = 0;
  render(tag) {
    this.#sum += Number(tag.attrs.by ?? 1);
  }
  total() {
    return this.#sum;
  }
  reset() {
    this.#sum = 0;
  }
}

export const probes = {
  echo: describeCall,
  'echo-two': describeCall,
  solo: { body: 'none', render: describeCall },
  pair: { body: 'required', render: describeCall },
  block: { display: 'block', render: describeCall },
  rule: { display: 'block', body: 'none', render: describeCall },
  args: { body: 'none', render: (tag) => raw(`⟨args ${tag.args}⟩`) },
  unparsed: (tag) => raw(`⟨unparsed ${tag.body.source}⟩`),
  hide: () => undefined,
  members: { guard: true, render: () => undefined },
  bold: (tag) => html`<b>${tag.body}</b>`,
  say: (tag) => tag.attrs.text,
  emit: (tag) => raw(tag.attrs.markup),
  again: ({ render, attrs }) => render(attrs.markup),
  forever: ({ render }) => render('<forever/>'),
  anchor: (tag) => html`<a href="${tag.attrs.to}" title="${tag.attrs.title}">x</a>`,
  boom() {
    throw new Error('internal detail');
  },
  greet: { render: () => 'hi', methods: { loud: (tag) => `HI ${tag.attrs.name}` } },
  typed: definePlugin({
    body: 'none',
    attrs: {
      id: { type: 'integer', min: 1, required: true },
      size: { type: 'string', default: 'small', oneOf: ['small', 'large'] },
      wide: { type: 'boolean', default: false },
      tags: { type: 'list', default: [] },
    },
    render: (tag) => raw(JSON.stringify(Object.values(tag.attrs))),
  }),
  counter: Tally,
};
