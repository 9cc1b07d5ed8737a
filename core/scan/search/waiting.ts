// A step of the scan gives one number: the offset to go on from, or one at which it waits for more bytes.

export const waitAt = (offset: number): number => ~offset;

export const isWaiting = (step: number): boolean => step < 0;

export const offsetOf = (step: number): number => (step < 0 ? ~step : step);
