import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createEngine } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { renderPlugin } from 'tagloom/testing';
import tabs from './tabs.js';

const render = (page) => renderPlugin({ ...templateTags, tabs }, page);
const tab = (title, body = '') => `<tabs:tab title="${title}">${body}</tabs:tab>`;

test('it links its files once', async () => {
  const { output, diagnostics } = await render(tabs.example.repeat(2));
  assert.deepEqual([output.match(/tabs\.(?:css|js)/g), diagnostics], [['tabs.css', 'tabs.js'], []]);
});

test('a tab is open if its own tabs name it', async () => {
  const { output } = await render(`<tabs open="B">${tab('A', `<tabs>${tab('B')}</tabs>`)}${tab('B')}</tabs>`);
  assert.deepEqual(output.match(/data-(?:title="\w"|open)/g), [
    'data-title="A"',
    'data-title="B"',
    'data-title="B"',
    'data-open',
  ]);
});

test('an if may stand around a tab', async () => {
  const { output } = await render(`<tabs><if test="false">${tab('A')}<else>${tab('B')}</if></tabs>`);
  assert.deepEqual(output.match(/data-title="\w"/g), ['data-title="B"']);
});

test('a tab fails outside tabs', async () => {
  assert.match((await render(tab('A'))).diagnostics[0].message, /directly inside tabs/);
});

test('check finds a misspelt attribute', () => {
  const problems = createEngine({ plugins: { tabs } }).check('<tabs><tabs:tab titel="A">a</tabs:tab></tabs>');
  assert.match(problems.map(({ message }) => message).join(), /Did you mean "title"/);
});
