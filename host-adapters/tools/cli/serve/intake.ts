/** The longest time that requests are held, since new connections may never stop arriving. */
const MAX_HOLD_MILLISECONDS = 250;

/**
 * Holds requests back during a burst of new connections. Node accepts one connection per turn of the event loop, and a
 * busy server's turns are long, so new visitors would queue for seconds behind the connected ones. Holding requests
 * while connections arrive in consecutive turns keeps those turns short.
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
      const shouldContinue = this.#hasAccepted && !(this.#held && performance.now() > this.#holdEnd);
      this.#hasAccepted = false;
      if (shouldContinue) this.#watch();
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
