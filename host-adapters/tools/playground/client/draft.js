const VERSION = 1;
const keyOf = (project) => `tagloom-playground:${project}`;

/** Loads the user's changes from an earlier visit: any of `page`, `data`, `card`, `url` and `theme`. */
export function loadDraft(project) {
  try {
    const { version, ...changes } = JSON.parse(localStorage.getItem(keyOf(project)));
    const texts = Object.entries(changes).filter(([, value]) => typeof value === 'string');
    return version === VERSION ? Object.fromEntries(texts) : {};
  } catch {
    return {};
  }
}

export function saveDraft(project, changes) {
  try {
    localStorage.setItem(keyOf(project), JSON.stringify({ version: VERSION, ...changes }));
  } catch {
    // Storage may be off or full. The draft then lasts as long as the tab.
  }
}
