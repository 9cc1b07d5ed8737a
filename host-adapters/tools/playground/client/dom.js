export const byId = (id) => document.getElementById(id);

/**
 * Creates an element. Keys that start with `on` are listeners, and others are attributes. Strings become text nodes.
 */
export function make(name, props = {}, ...children) {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(props)) {
    if (key.startsWith('on')) element.addEventListener(key.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(key, value === true ? '' : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat(3)) if (child) element.append(child);
  return element;
}

/** Announces text to screen readers. */
export function announce(text) {
  if (byId('status').textContent !== text) byId('status').textContent = text;
}

export function warn(text) {
  byId('alert').textContent = text;
}

export const UNREACHABLE = "The playground's server has stopped. Start it again; what you wrote is still here.";

/**
 * Returns a function that posts JSON to `path`. Each call aborts the previous one, so `onResponse` gets no stale
 * result.
 */
export function latestPoster(path, onResponse) {
  let controller;
  return async (body) => {
    controller?.abort();
    controller = new AbortController();
    const { signal } = controller;
    try {
      const headers = { 'content-type': 'application/json' };
      const response = await fetch(path, { method: 'POST', headers, body: JSON.stringify(body), signal });
      if (!response.ok) return warn(await response.text());
      const result = await response.json();
      if (signal.aborted) return;
      warn('');
      queueMicrotask(() => onResponse(result));
    } catch {
      if (!signal.aborted) warn(UNREACHABLE);
    }
  };
}

export function selectTab(chosen) {
  for (const tab of chosen.parentElement.children) {
    tab.setAttribute('aria-selected', tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    const panel = byId(tab.getAttribute('aria-controls'));
    panel.setAttribute('aria-labelledby', tab.id);
    panel.hidden = tab !== chosen;
  }
}

export function setUpTabs(list) {
  const tabs = [...list.children];
  selectTab(tabs[0]);
  for (const [at, tab] of tabs.entries()) {
    tab.addEventListener('click', () => selectTab(tab));
    tab.addEventListener('keydown', (event) => {
      const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      selectTab(tabs.at(next));
      tabs.at(next).focus();
    });
  }
}

/** A narrow screen shows one view at a time. */
export function showView(view) {
  document.body.dataset.view = view;
  for (const button of document.querySelectorAll('.views button')) {
    button.setAttribute('aria-pressed', button.dataset.view === view);
  }
}
