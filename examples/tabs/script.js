// A custom element comes alive wherever it arrives, also after a client-side navigation. All that it adds is in its
// shadow root, so React finds the markup that it expects, and the ids of nested tabs can't collide.
export default `
function make(name, attributes, ...children) {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

function slotFor(...nodes) {
  const slot = make('slot', {});
  slot.assign(...nodes);
  return slot;
}

function elementAt(hash) {
  try {
    return document.getElementById(decodeURIComponent(hash.slice(1)));
  } catch {
    return null;
  }
}

class Tabs extends HTMLElement {
  #root = this.attachShadow({ mode: 'open', slotAssignment: 'manual' });
  #observer = new MutationObserver(() => this.#build());
  #items = [];
  #selected;

  connectedCallback() {
    this.#build();
    this.#observer.observe(this, { childList: true });
    addEventListener('hashchange', this.#onHash);
    addEventListener('click', this.#onClick);
    this.#onHash();
  }

  disconnectedCallback() {
    this.#observer.disconnect();
    removeEventListener('hashchange', this.#onHash);
    removeEventListener('click', this.#onClick);
  }

  #build() {
    const sections = [...this.querySelectorAll(':scope > .tabs-panel')];
    this.#items = sections.map((section, index) => this.#itemFor(section, index));
    const list = make('div', { role: 'tablist', part: 'list' }, ...this.#items.map(({ tab }) => tab));
    if (this.dataset.label) list.ariaLabel = this.dataset.label;
    list.hidden = sections.length === 0;
    list.addEventListener('keydown', (event) => this.#move(event));
    const others = slotFor(...[...this.childNodes].filter((node) => !sections.includes(node) && 'assignedSlot' in node));
    this.#root.replaceChildren(others, list, ...this.#items.map(({ panel }) => panel));
    const first = sections.find((section) => 'open' in section.dataset) ?? sections[0];
    this.#select(sections.includes(this.#selected) ? this.#selected : first);
  }

  #itemFor(section, index) {
    const [tabId, panelId] = ['tab-' + index, 'panel-' + index];
    const tab = make('button', { type: 'button', role: 'tab', id: tabId, 'aria-controls': panelId }, section.dataset.title);
    const panel = make('div', { role: 'tabpanel', part: 'panel', id: panelId, 'aria-labelledby': tabId }, slotFor(section));
    tab.addEventListener('click', () => this.#select(section));
    panel.addEventListener('beforematch', () => this.#select(section));
    return { section, tab, panel };
  }

  #select(selected) {
    this.#selected = selected;
    for (const { section, tab, panel } of this.#items) {
      const isSelected = section === selected;
      tab.ariaSelected = String(isSelected);
      tab.part = isSelected ? 'tab selected' : 'tab';
      tab.tabIndex = panel.tabIndex = isSelected ? 0 : -1;
      // The browser's search still finds the text, and then fires beforematch.
      panel.hidden = isSelected ? false : 'until-found';
    }
  }

  #move(event) {
    const at = this.#items.findIndex(({ tab }) => tab === event.target);
    const forward = getComputedStyle(this).direction === 'rtl' ? -1 : 1;
    const next = { ArrowRight: at + forward, ArrowLeft: at - forward, Home: 0, End: -1 }[event.key];
    if (next === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const { section, tab } = this.#items.at(next % this.#items.length);
    this.#select(section);
    tab.focus();
  }

  #onHash = () => this.#reveal(location.hash);

  /** A client-side router follows a link within the page without a hashchange. */
  #onClick = ({ target }) => {
    const link = target.closest?.('a[href]');
    if (link?.hash && link.href.split('#')[0] === location.href.split('#')[0]) this.#reveal(link.hash);
  };

  /** A link may lead into a panel, as from a table of contents or a footnote. */
  #reveal(hash) {
    const target = elementAt(hash);
    const item = this.#items.find(({ section }) => section.contains(target));
    if (!item) return;
    this.#select(item.section);
    requestAnimationFrame(() => target.scrollIntoView());
  }
}

if (!customElements.get('tagloom-tabs')) customElements.define('tagloom-tabs', Tabs);
`;
