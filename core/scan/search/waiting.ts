// A scanning method returns one number. That is the offset to continue from or, if negative, the bitwise complement of
// the offset at which it waits for more bytes.

export const waitAt = (offset: number): number => ~offset;

export const isWaiting = (result: number): boolean => result < 0;

export const offsetOf = (result: number): number => (result < 0 ? ~result : result);
