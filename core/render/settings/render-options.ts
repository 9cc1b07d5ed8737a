import { suggest } from '../../common/suggest.js';
import type { Diagnostic } from '../../source/diagnostics.js';
import type { EndedCall } from '../ended-call.js';

/** How a page is read. */
export interface ReadOptions {
  /** The encoding of bytes that have no byte-order mark. */
  charset?: string;
  /** Takes the place of the engine's. `false` is the whole source, as for a CMS field. */
  within?: string | readonly string[] | false;
  /** @internal The CMS has handed its tags on as `[tl-SEAL-HEX]`, which no visitor can type. No other tag counts. */
  seal?: string;
  /** @internal A stream counts lines, for its diagnostics. */
  countsLines?: boolean;
}

/** A host that needs to know how long a page holds. */
export interface FreshnessListener {
  /** Is told of each tag that limits the page's life, or has labels. It may hear of a tag more than once. */
  limit(seconds: number, labels: ReadonlySet<string> | undefined): void;
  /**
   * If this is given, no output leaves before it is called. That is when every tag has run, which `isComplete` then says,
   * or else at a limit of bytes or time.
   */
  onRelease?: (isComplete: boolean) => void;
}

export interface RenderOptions extends ReadOptions {
  data?: object;
  /** The page's address. */
  url?: string | URL;
  /** Shown to `private` plugins alone. */
  request?: Request;
  /** The output is for all visitors, so `private` tags fail. */
  shared?: boolean;
  signal?: AbortSignal;
  /** The page's CSP nonce. */
  nonce?: string;
  /** Takes the place of the engine's. */
  onDiagnostic?(diagnostic: Diagnostic): void;
  locale?: string;
  timeZone?: string;
  /** In a stream: the milliseconds that a call with a `placeholder` may hold the page. */
  defer?: number;
  /** @internal Gives what stands for a deferred call, for a host that delivers late output in its own way. */
  deferWith?(placeholder: string, output: Promise<string>, endsParagraph: boolean): string;
  /** @internal Takes the place of the action prefix in the links to assets, for a site that is served below a path. */
  assetPrefix?: string;
  /** @internal Failures and warnings show in the page. */
  preview?: boolean;
  /** @internal For plugins that an adapter makes, which read it by `hostOf`. */
  host?: object;
  /** @internal Such an error is the host's way to redirect, or the like: it rejects the render as it is. */
  passesThrough?(error: unknown): boolean;
  /** @internal Told of each call as it starts, for a host that watches for code that spins. */
  onEnter?(tag: string): void;
  /** @internal Told of each call when it ends. */
  onCall?(call: EndedCall): void;
  /** @internal */
  freshness?: FreshnessListener;
}

const IS_PUBLIC: Readonly<Record<keyof RenderOptions, boolean>> = {
  data: true,
  url: true,
  request: true,
  shared: true,
  charset: true,
  signal: true,
  nonce: true,
  defer: true,
  within: true,
  onDiagnostic: true,
  locale: true,
  timeZone: true,
  seal: false,
  countsLines: false,
  deferWith: false,
  assetPrefix: false,
  preview: false,
  host: false,
  passesThrough: false,
  onEnter: false,
  onCall: false,
  freshness: false,
};

/** An unknown option is reported and not refused, since programs that pass one have always worked. */
export function unknownOptions(options: RenderOptions): Diagnostic[] {
  const unknown = Object.keys(options).filter((name) => !Object.hasOwn(IS_PUBLIC, name));
  return unknown.map((name) => {
    const names = Object.entries(IS_PUBLIC).flatMap(([known, isPublic]) => (isPublic ? known : []));
    const message = `There is no render option "${name}", so it is ignored. ${suggest(name, names)}`;
    return { code: 'unknown-option', severity: 'warning', message };
  });
}
