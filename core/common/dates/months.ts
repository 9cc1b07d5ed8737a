const ENGLISH = 'january february march april may june july august september october november december'.split(' ');
const LANGUAGES = 'en de de-AT fr es it pt nl sv da nb fi pl cs ro tr id ru uk el hu'.split(' ');

let monthsByName: Map<string, number> | undefined;

/** Returns a text in lower case and without accents. */
export const foldText = (text: string): string => text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');

/** Returns the month (1 to 12) whose English name starts with `word`, a folded word of three or more letters. */
function englishMonthOf(word: string): number | undefined {
  return ENGLISH.findIndex((name) => name.startsWith(word)) + 1 || undefined;
}

/** Returns the month (1 to 12) that a folded word names, in any of `LANGUAGES`, since servers use their own locale. */
export function monthOf(word: string): number | undefined {
  const english = englishMonthOf(word);
  if (english) return english;
  monthsByName ??= monthNames();
  return monthsByName.get(word);
}

/** Maps names and abbreviations to months. If two languages share a name, the earlier in `LANGUAGES` wins. */
function monthNames(): Map<string, number> {
  const names = new Map<string, number>();
  for (const language of LANGUAGES) {
    const format = new Intl.DateTimeFormat(language, { day: 'numeric', month: 'long', timeZone: 'UTC' });
    for (let month = 1; month <= 12; month++) {
      const parts = format.formatToParts(Date.UTC(2001, month - 1, 15));
      const name = foldText(parts.find(({ type }) => type === 'month')?.value ?? '');
      for (const form of [name, name.slice(0, 4), name.slice(0, 3)]) if (!names.has(form)) names.set(form, month);
    }
  }
  return names.set('mrz', 3).set('mrt', 3);
}
