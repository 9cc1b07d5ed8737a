/** A segment that some server reads as `..`, or a percent sign that a second decoding might make into one. */
const MAY_CLIMB = /(?:^|[/\\])\.\.|%(?:2e|2f|5c|25)/i;

/**
 * Tells the paths at or beneath one of the prefixes. A skipped page shows its guarded text, so the test is strict:
 * `/admin` is no prefix of `/admin-tips`, nor of `/admin/../post`.
 */
export function beneathAny(prefixes: readonly string[]): (path: string) => boolean {
  const folders = prefixes.map((prefix) => (decoded(prefix) ?? prefix).replace(/\/*$/, '/'));
  return (path) => {
    const name = decoded(path.split(/[?#]/, 1)[0]);
    return name !== undefined && folders.some((folder) => `${name}/`.startsWith(folder)) && !MAY_CLIMB.test(name);
  };
}

export function decoded(pathname: string): string | undefined {
  try {
    return decodeURIComponent(pathname);
  } catch {
    return undefined;
  }
}
