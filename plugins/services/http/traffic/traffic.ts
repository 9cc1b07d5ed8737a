import { type Claim, type Claimant, Shares } from './shares.js';

/** What is in flight: requests, and the bytes of large bodies. */
export class Traffic {
  readonly #requests: Shares;
  readonly #bytes: Shares;
  readonly #mostPerBody: number;

  constructor(maxRequests: number, maxBytes: number) {
    // Whole and finite, so that what is given back adds up exactly.
    const bytes = Math.min(Math.ceil(maxBytes), Number.MAX_SAFE_INTEGER);
    this.#requests = new Shares(maxRequests);
    this.#bytes = new Shares(bytes);
    this.#mostPerBody = maxBytes === Infinity ? 1 : Math.ceil(bytes / 2);
  }

  request(claimant: Claimant): Claim {
    return this.#requests.claim(claimant, 1);
  }

  /** All that a body may come to is claimed at once, since bodies that each held a part could block one another. */
  body(claimant: Claimant, bytes: number): Claim {
    return this.#bytes.claim(claimant, Math.min(Math.ceil(bytes), this.#mostPerBody));
  }
}
