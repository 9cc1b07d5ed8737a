import { EditorError, html } from 'tagloom';

/** A plugin can be a function. `html` escapes what it is given. */
export const greeting = ({ attrs }) => html`Welcome, <em>${attrs.name}</em>`;

/** A service. The engine makes it once, and injects it. */
class Prices {
  #cents = new Map([
    ['honey', 850],
    ['candle', 420],
  ]);

  of(item) {
    if (!this.#cents.has(item)) throw new EditorError(`the shop sells no ${item}`);
    return this.#cents.get(item);
  }
}

const euros = (cents) => `€${(cents / 100).toFixed(2)}`;

/** A class has one instance for each page, so its tags share the total. */
export class Basket {
  static inject = [Prices];
  static body = 'none';
  static attrs = { item: { type: 'string', required: true }, count: { type: 'integer', min: 1, default: 1 } };
  static methods = ['total'];
  #prices;
  #total = 0;

  constructor(prices) {
    this.#prices = prices;
  }

  render({ attrs: { item, count } }) {
    const cents = count * this.#prices.of(item);
    this.#total += cents;
    return `${count} × ${item}, ${euros(cents)}`;
  }

  total() {
    return html`<strong>${euros(this.#total)}</strong>`;
  }
}
