import { describe, expect, it } from 'vitest';
import { testMistakes } from './mistakes.js';

const PRELUDE = `import { Component, type ComponentProps, memo, type ReactNode } from 'react';
import { fromComponent, type SmartContentProps } from 'tagloom/next';
import { Cache, Http } from 'tagloom/services';
declare function taking<Props>(): (props: Props) => ReactNode;
const Counter = taking<{ start: number; label?: string }>();
const start = { type: 'integer', default: 0 } as const;
declare function replacing(components: SmartContentProps['components']): void;
`;

const MISTAKES = {
  'an attribute of another type':
    "fromComponent(Counter, { attrs: { start: { type: '«integer|string»', required: true } } })",
  'an attribute that may be missing':
    "fromComponent(Counter, { attrs: { start: { type: 'integer'«, default: 0|» } } })",
  'an attribute that is no prop': "fromComponent(Counter, { attrs: { start, «label|lable»: { type: 'string' } } })",
  'a prop that no attribute gives': 'fromComponent(Counter, { attrs: { «start|» } })',
  'a prop, and no attrs': "fromComponent(Counter, { body: 'none'«, attrs: { start }|» })",
  'a prop, and no fields': 'fromComponent(taking<{ start«?|»: number }>())',
  'an attribute for a component without props': "fromComponent(() => 'a', { attrs: { «|start» } })",
  'a choice that the prop lacks':
    "fromComponent(taking<{ size?: 's' | 'm' }>(), { attrs: { size: { type: 'string', oneOf: ['s', '«m|l»'] } } })",
  'JSON that nothing has checked':
    "fromComponent(taking<{ rows: «unknown|number[]» }>(), { attrs: { rows: { type: 'json', required: true } } })",
  'a default of another type': "fromComponent(Counter, { attrs: { start: { type: 'integer', default: «0|'0'» } } })",
  'another service': 'fromComponent(taking<{ http: Http }>(), { inject: { http: «Http|Cache» } })',
  'children that are no elements': 'fromComponent(taking<{ children: «ReactNode|string» }>())',
  'a misspelt field': 'fromComponent(Counter, { attrs: { start }, «guard|gaurd»: true })',
  'a misspelt attribute in a placeholder':
    'fromComponent(Counter, { attrs: { start }, placeholder: (tag) => tag.attrs.«start|strat» })',
  'a misfit of an async component':
    'fromComponent(async (p: { start: «number|string» }) => p.start, { attrs: { start } })',
  'a misfit of a memo':
    'const Memo = memo(taking<{ start: «number|string» }>()); fromComponent(Memo, { attrs: { start } })',
  'a misfit of a class': 'fromComponent(class extends Component<{ start: «number|string» }> {}, { attrs: { start } })',
  'a misspelt element': "replacing({ «img|imgg»: taking<ComponentProps<'img'>>() })",
  'a prop that an element lacks': 'replacing({ a: (props) => props.«href|src».trim() })',
  'a component for another element': 'replacing({ «a|p»: taking<{ href: string | URL; prefetch?: boolean }>() })',
};

describe('the declarations of fromComponent and components', () => {
  const errorFor = testMistakes(PRELUDE, MISTAKES);

  it('name the prop that is at fault', () => {
    expect(errorFor('an attribute of another type')).toMatch(/do not fit the attributes and services': "start"/);
  });
});
