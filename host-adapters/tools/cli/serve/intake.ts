/** The longest that requests wait for new connections, which may never stop coming. */
const MAX_HOLD_MILLISECONDS = 250;

/**
 * Node accepts one connection in each turn of the event loop. A busy server's turns are long, so new visitors would queue
 * for seconds behind those who are connected. While connections come turn after turn, requests wait, and turns are short.
 */
export class Intake {
  #isWatching = false;
  #hasAccepted = false;
  #held: (() => void)[] | undefined;
  #holdEnd = 0;

  accepted(): void {
    this.#hasAccepted = true;
    if (!this.#isWatching) this.#watch();
    else if (!this.#held) {
      this.#held = [];
      this.#holdEnd = performance.now() + MAX_HOLD_MILLISECONDS;
    }
  }

  admit(start: () => void): void {
    if (this.#held) this.#held.push(start);
    else start();
  }

  #watch(): void {
    this.#isWatching = true;
    setImmediate(() => {
      const goesOn = this.#hasAccepted && !(this.#held && performance.now() > this.#holdEnd);
      this.#hasAccepted = false;
      if (goesOn) this.#watch();
      else this.#release();
    });
  }

  #release(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    this.#isWatching = false;
    for (const start of held) start();
  }
}
