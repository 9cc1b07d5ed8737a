import { notFound, redirect } from 'next/navigation';
import { type ReactNode, useId } from 'react';
import { createEngine, definePlugin, html } from 'tagloom';
import { fromComponent } from 'tagloom/next';
import { footnote, toc } from 'tagloom/plugins';
import { Counter } from '../components/counter';
import { CMS_URL } from '../lib/cms';
import { BrokenClient } from './broken-client';
import { members } from './members';
import tabs from './tabs/tabs.js';

const WIDGET = `customElements.define('x-widget', class extends HTMLElement {
  connectedCallback() { this.attachShadow({ mode: 'open' }).innerHTML = '<b>Alive</b>'; }
});`;

function Broken(): never {
  throw new Error('A server component broke.');
}

async function fromCms(path: string, init?: RequestInit) {
  const response = await fetch(CMS_URL + path, init);
  if (!response.ok) throw new Error(`the CMS answered ${response.status}`);
  return response.text();
}

/** Why a client component can't be a guard, as the real bundler shows one. */
function refusal() {
  try {
    return fromComponent(BrokenClient, { guard: true }) && 'accepted';
  } catch (error) {
    return (error as Error).message;
  }
}

export const engine = createEngine({
  syntaxes: ['bracket'],
  plugins: {
    members,
    refusal,
    counter: fromComponent(Counter, { body: 'none', attrs: { start: { type: 'integer', default: 0 } } }),
    mark: fromComponent(({ children }: { children: ReactNode }) => <mark id={useId()}>{children}</mark>),
    closed: fromComponent((_: { children: ReactNode }) => 'Closed.', { guard: true }),
    brokenclient: fromComponent(BrokenClient),
    brokenserver: fromComponent(Broken),
    brokeninside: fromComponent(() => <Broken />),
    away: () => redirect('/news'),
    awaycomponent: fromComponent(() => redirect('/news')),
    gone: async () => notFound(),
    live: () => fromCms('/live', { cache: 'no-store' }),
    flaky: () => fromCms('/flaky'),
    slowblock: fromComponent(async () => <div>{await fromCms('/slow', { cache: 'no-store' })}</div>, {
      display: 'block',
      placeholder: () => 'Wait',
    }),
    widget: definePlugin({ assets: { 'widget.js': WIDGET }, render: () => html`<x-widget></x-widget>` }),
    tabs,
    toc,
    footnote,
    slow: definePlugin({
      placeholder: () => 'Wait',
      render: async () => html`<ul><li>${await fromCms('/slow', { cache: 'no-store' })}</li></ul>`,
    }),
  },
});
