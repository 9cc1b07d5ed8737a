'use client';

export function BrokenClient(): never {
  throw new Error('A client component broke.');
}
