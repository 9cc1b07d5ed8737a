// Inside :where(), any rule of the site wins.
export default `
:where(tagloom-tabs) { display: block; margin-block: 1em }
:where(.tabs-panel) { display: flow-root; padding: 0.75em 1em; border: 1px solid #8886 }
:where(.tabs-title) { margin: 0 0 0.5em; font-weight: bold }

:where(tagloom-tabs)::part(list) { display: flex; flex-wrap: wrap }
:where(tagloom-tabs)::part(tab) {
  padding: 0.5em 1em; border: 0; border-bottom: 3px solid transparent; outline-offset: -2px;
  background: none; color: inherit; font: inherit; cursor: pointer;
}
:where(tagloom-tabs)::part(selected) { border-color: var(--tabs-accent, currentColor); background: #8882 }

@media screen {
  tagloom-tabs:defined > .tabs-panel > .tabs-title { display: none }
}
@media print {
  tagloom-tabs::part(list) { display: none }
  tagloom-tabs::part(panel) { display: block; content-visibility: visible }
}
`;
