/** Does nothing. It is the handler for a promise whose outcome is handled elsewhere or not needed. */
export function ignore(): void {}
