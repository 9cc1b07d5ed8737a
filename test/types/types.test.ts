import { describe } from 'vitest';
import { testMistakes } from './mistakes.js';

const PRELUDE = `import { type Attrs, createEngine, definePlugin, type Tag } from 'tagloom';
import { Cache, Http } from 'tagloom/services';
const attrs = { posts: { type: 'integer' } } as const;
const render = () => '';
`;

const MISTAKES = {
  'a misspelt attribute': 'definePlugin({ attrs, render: (tag) => tag.attrs.«posts|post» })',
  'a misspelt service': 'definePlugin({ inject: { http: Http }, render: (tag) => tag.services.«http|htp».maxBytes })',
  'an attribute that may be missing': 'definePlugin({ attrs, render: (tag) => tag.attrs.posts«?.|.»toFixed() })',
  'a misspelt field': "definePlugin({ «description|descripton»: '', render })",
  'a wrong value of a field': "definePlugin({ body: '«none|never»', render })",
  'a misspelt type': "definePlugin({ attrs: { a: { type: '«integer|int»' } }, render })",
  'a misspelt field of an attribute':
    "definePlugin({ attrs: { a: { type: 'url', «required|requierd»: true } }, render })",
  'a default of another type': "definePlugin({ attrs: { a: { type: 'integer', default: «5|'5'» } }, render })",
  'a default that is no list': "definePlugin({ attrs: { a: { type: 'list', default: «['a']|'a'» } }, render })",
  'a default that is no choice':
    "definePlugin({ attrs: { a: { type: 'string', oneOf: ['x'], default: '«x|y»' } }, render })",
  'an output that cannot be shown': 'definePlugin({ render: () => («[1]|{ a: 1 }») })',
  'a misspelt attribute in a method':
    'definePlugin({ methods: { m: { attrs, render: (t) => t.attrs.«posts|post» } } })',
  "the plugin's attribute in a method":
    "definePlugin({ attrs, methods: { m: { attrs: { a: { type: 'url' } }, render: (t) => t.attrs.«a|posts» } } })",
  'a misspelt field of a method': 'definePlugin({ methods: { m: { «timeout|timeuot»: 1, render: (t) => t.name } } })',
  "a misspelt field of a method's attribute":
    "definePlugin({ methods: { m: { attrs: { a: { type: 'number', «min|minimum»: 1 } }, render: (t) => t.name } } })",
  'a method without render': "definePlugin({ methods: { m: { body: 'none', «render|» } } })",
  "another method's service":
    'definePlugin({ methods: { a: { inject: { c: Cache }, render }, b: { «inject: { c: Cache },|» render: (t) => String(t.services.c) } } })',
  'a misspelt attribute in a class':
    'class A { static attrs = attrs; render(tag: Tag<Attrs<typeof A.attrs>>) { return tag.attrs.«posts|post»; } }',
  "a misspelt field of a class's attribute":
    "class A { static attrs = { a: { type: 'url', «required|requierd»: true } } as const; render(_: Tag<Attrs<typeof A.attrs>>) {} }",
  "a class's attributes without as const":
    "class A { static attrs = { a: { type: 'url' } }« as const|»; render(_: Tag<Attrs<typeof A.attrs>>) {} }",
  'something that is no plugin': "createEngine({ plugins: { a: «render|'text'» } })",
};

describe('the built declarations', () => {
  testMistakes(PRELUDE, MISTAKES, 'test/types/fixtures');
});
