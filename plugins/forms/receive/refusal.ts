import type { MessageKey, MessageValues } from '../definition/messages.js';

/** This error says why a post is not accepted. It is thrown while the body is read. */
export class Refusal extends Error {
  readonly status: number;
  readonly key: MessageKey;
  readonly values: MessageValues | undefined;
  /** The message is about this field, or about the whole post if this is undefined. */
  readonly field: string | undefined;

  constructor(status: number, key: MessageKey, about: { field?: string; values?: MessageValues } = {}) {
    super(key);
    this.status = status;
    this.key = key;
    this.values = about.values;
    this.field = about.field;
  }
}

export const malformed = () => new Refusal(400, 'malformed');
export const tooLarge = () => new Refusal(413, 'tooLarge');
