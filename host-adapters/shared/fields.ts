/** The headers of a request or a response. Web `Headers` fit as they are; Node's get a thin wrapper. */
export interface Fields {
  get(name: string): string | null | undefined;
  set(name: string, value: string): void;
  delete(name: string): void;
  /** In lower case. */
  keys(): Iterable<string>;
}

/** The items of a comma-separated header. A comma within quotes separates nothing. */
export function listOf(value: string | null | undefined): string[] {
  return (value?.match(/(?:[^,"]|"[^"]*"?)+/g) ?? []).map((item) => item.trim()).filter(Boolean);
}
