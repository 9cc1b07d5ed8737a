/** For a promise whose outcome something else handles, or nothing needs. */
export function ignore(): void {}
