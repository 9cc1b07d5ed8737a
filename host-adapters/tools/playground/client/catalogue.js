import { byId, fill, make } from './dom.js';

/** Lists the tags as radio buttons, so that they are one stop for Tab and the arrow keys move among them. */
export function showCatalogue(tags, onChoose) {
  const list = byId('catalogue');
  const filter = byId('filter');
  const previous = list.querySelector(':checked')?.value;
  const chosen = tags.find(({ name }) => name === previous) ?? tags[0];
  const chips = tags.map((tag) =>
    make(
      'label',
      { class: tag.isOwn ? 'chip own' : 'chip', title: tag.description },
      make('input', {
        type: 'radio',
        name: 'tag',
        value: tag.name,
        checked: tag === chosen,
        onchange: () => onChoose(tag),
      }),
      tag.name,
    ),
  );
  const none = make('p', { class: 'hint' }, 'No tag has that in its name or description.');
  fill(list, chips, none);

  filter.oninput = () => {
    const words = filter.value.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
    for (const [at, { name, description = '' }] of tags.entries()) {
      chips[at].hidden = !words.every((word) => `${name} ${description}`.toLowerCase().includes(word));
    }
    none.hidden = chips.some((chip) => !chip.hidden);
  };
  filter.onkeydown = ({ key }) => {
    if (key !== 'Enter') return;
    const shown = chips.filter((chip) => !chip.hidden).map((chip) => chip.control);
    const best = shown.find(({ value }) => value.startsWith(filter.value.trim().toLowerCase())) ?? shown[0];
    best?.click();
    best?.focus();
  };
  filter.oninput();
  onChoose(chosen);
}
