import { type Claim, type Claimant, Shares } from './shares.js';

/** Limits what is in flight: the number of requests, and the bytes of large bodies. */
export class Traffic {
  readonly #requests: Shares;
  readonly #bytes: Shares;
  readonly #mostPerBody: number;

  constructor(maxRequests: number, maxBytes: number) {
    // The capacity is a finite whole number, so that released amounts add up exactly.
    const bytes = Math.min(Math.ceil(maxBytes), Number.MAX_SAFE_INTEGER);
    this.#requests = new Shares(maxRequests);
    this.#bytes = new Shares(bytes);
    this.#mostPerBody = maxBytes === Infinity ? 1 : Math.ceil(bytes / 2);
  }

  request(claimant: Claimant): Claim {
    return this.#requests.claim(claimant, 1);
  }

  /** Claims a body's largest possible size at once, since bodies that each held a part could block one another. */
  body(claimant: Claimant, bytes: number): Claim {
    return this.#bytes.claim(claimant, Math.min(Math.ceil(bytes), this.#mostPerBody));
  }
}
