/** A claim counts against this page and this host. */
export interface Claimant {
  page: object | undefined;
  host: string;
}

export interface Claim {
  /** This resolves when the claim is granted. It is undefined unless the claim is waiting. */
  turn: Promise<void> | undefined;
  /** Releases the share, or leaves the queue. Further calls do nothing. */
  end(): void;
}

interface Waiter extends Claimant {
  amount: number;
  start(): void;
}

/**
 * Divides a capacity fairly among pages and hosts. A page gets more only while it holds less than is free, and a host
 * only while it holds less than half of what is free. So a lone page reaches half of the capacity and a lone host a
 * third, and each further greedy page or host leaves a part of the rest.
 */
export class Shares {
  #free: number;
  readonly #held = new Map<object | string, number>();
  /** Waiters are queued by page, then by host. A page that is served goes to the back. */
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
      if (was === 'waiting') return this.#dequeue(waiter);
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
      this.#enqueue(waiter);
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

  #enqueue(waiter: Waiter): void {
    const hosts = this.#queues.get(waiter.page) ?? new Map<string, Set<Waiter>>();
    this.#queues.set(waiter.page, hosts.set(waiter.host, (hosts.get(waiter.host) ?? new Set()).add(waiter)));
  }

  #dequeue(waiter: Waiter): void {
    const hosts = this.#queues.get(waiter.page);
    const queue = hosts?.get(waiter.host);
    queue?.delete(waiter);
    if (queue?.size === 0) hosts?.delete(waiter.host);
    if (hosts?.size === 0) this.#queues.delete(waiter.page);
  }

  // A page that is put back into the map is visited again by the same loop.
  #serve(): void {
    for (const [page, hosts] of this.#queues) {
      const next = this.#hasRoom(page) ? this.#firstThatFits(hosts) : undefined;
      if (!next) continue;
      this.#queues.delete(page);
      this.#queues.set(page, hosts);
      this.#dequeue(next);
      next.start();
    }
  }

  #firstThatFits(hosts: Map<string, Set<Waiter>>): Waiter | undefined {
    for (const [first] of hosts.values()) if (this.#fits(first)) return first;
    return undefined;
  }
}
