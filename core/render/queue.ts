/** A FIFO queue, needed because an array's `shift` takes linear time once the array is long. */
export class Queue<Item> {
  #items: (Item | undefined)[] = [];
  #head = 0;

  get first(): Item | undefined {
    return this.#head < this.#items.length ? this.#items[this.#head] : undefined;
  }

  push(item: Item): void {
    this.#items.push(item);
  }

  shift(): void {
    this.#items[this.#head++] = undefined;
    if (this.#head * 2 < this.#items.length) return;
    this.#items = this.#head === this.#items.length ? [] : this.#items.slice(this.#head);
    this.#head = 0;
  }
}
