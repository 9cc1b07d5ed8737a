/** The symbol is registered, because a bundler may give a plugin its own copy of this module. */
const BRAND = Symbol.for('tagloom.editorError');

/**
 * An error whose message is meant for the editor who wrote the tag. Previews show the message, while the `cause` goes
 * only to the log.
 */
export class EditorError extends Error {
  override readonly name: string = 'EditorError';

  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    Object.defineProperty(this, BRAND, { value: true });
  }
}

export function isEditorError(error: unknown): error is EditorError {
  return typeof error === 'object' && error !== null && Object.hasOwn(error, BRAND);
}
