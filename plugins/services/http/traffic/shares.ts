/** Who wants a share. */
export interface Claimant {
  page: object | undefined;
  host: string;
}

export interface Claim {
  /** Undefined unless the claim is waiting for its turn. */
  turn: Promise<void> | undefined;
  /** Gives the share back, or leaves the queue. It may be called again. */
  end(): void;
}

interface Waiter extends Claimant {
  amount: number;
  start(): void;
}

/**
 * Shares out a capacity. A page gets more only while it holds less than is free, and a host while it holds less than
 * half of that. So alone they reach a half and a third, and each further greedy one leaves a part of the rest.
 */
export class Shares {
  #free: number;
  readonly #held = new Map<object | string, number>();
  /** By page, then by host. A page that is served goes to the back. */
  readonly #queues = new Map<object | undefined, Map<string, Set<Waiter>>>();

  constructor(capacity: number) {
    this.#free = capacity;
  }

  claim({ page, host }: Claimant, amount: number): Claim {
    let state: 'waiting' | 'held' | 'ended' = 'waiting';
    let wake = () => {};
    const start = () => {
      state = 'held';
      this.#count(waiter, amount);
      claim.turn = undefined;
      wake();
    };
    const end = () => {
      const was = state;
      state = 'ended';
      if (was === 'ended') return;
      if (was === 'waiting') return this.#leave(waiter);
      this.#count(waiter, -amount);
      this.#serve();
    };
    const waiter: Waiter = { page, host, amount, start };
    const claim: Claim = { turn: undefined, end };
    if (this.#fits(waiter)) start();
    else {
      claim.turn = new Promise((resolve) => {
        wake = resolve;
      });
      this.#join(waiter);
    }
    return claim;
  }

  #hasRoom(page: object | undefined): boolean {
    return (page ? (this.#held.get(page) ?? 0) : 0) < this.#free;
  }

  #fits({ page, host, amount }: Waiter): boolean {
    return amount <= this.#free && this.#hasRoom(page) && 2 * (this.#held.get(host) ?? 0) < this.#free;
  }

  #count({ page, host }: Claimant, amount: number): void {
    this.#free -= amount;
    for (const holder of page ? [page, host] : [host]) {
      const held = (this.#held.get(holder) ?? 0) + amount;
      if (held > 0) this.#held.set(holder, held);
      else this.#held.delete(holder);
    }
  }

  #join(waiter: Waiter): void {
    const hosts = this.#queues.get(waiter.page) ?? new Map<string, Set<Waiter>>();
    this.#queues.set(waiter.page, hosts.set(waiter.host, (hosts.get(waiter.host) ?? new Set()).add(waiter)));
  }

  #leave(waiter: Waiter): void {
    const hosts = this.#queues.get(waiter.page);
    const line = hosts?.get(waiter.host);
    line?.delete(waiter);
    if (line?.size === 0) hosts?.delete(waiter.host);
    if (hosts?.size === 0) this.#queues.delete(waiter.page);
  }

  // A page that is set again comes round again in the same loop.
  #serve(): void {
    for (const [page, hosts] of this.#queues) {
      const next = this.#hasRoom(page) ? this.#firstThatFits(hosts) : undefined;
      if (!next) continue;
      this.#queues.delete(page);
      this.#queues.set(page, hosts);
      this.#leave(next);
      next.start();
    }
  }

  #firstThatFits(hosts: Map<string, Set<Waiter>>): Waiter | undefined {
    for (const [first] of hosts.values()) if (this.#fits(first)) return first;
    return undefined;
  }
}
