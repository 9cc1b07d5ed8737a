import { mediaTypeOf } from '../common/media-types.js';
import { html, once } from '../markup/html.js';
import type { Markup } from '../markup/markup.js';
import { plainBytes } from '../source/bytes.js';
import { utf8 } from '../source/encoding/codec.js';
import type { AssetFiles } from './plugin-types.js';

/**
 * The path of assets, relative to the action prefix. It can't collide with a plugin, whose name starts with a letter.
 */
export const ASSETS_PATH = '/_assets';

const FILE_NAME = /^(?:\w[\w.-]*\/)*\w[\w.-]*\.[a-z\d]+$/i;

export interface Asset {
  /** The path relative to the action prefix. */
  readonly path: string;
  readonly type: string;
  readonly bytes: Uint8Array;
}

/** The assets of all plugins of an engine. */
export interface SiteAssets {
  /** The action prefix. */
  readonly prefix: string;
  /** The full path under which each plugin's files are served, whatever their version. */
  readonly folders: readonly string[];
  readonly files: readonly Asset[];
}

export function siteAssets(prefix: string, all: readonly Assets[]): SiteAssets {
  return {
    prefix,
    folders: all.map(({ folder }) => prefix + folder),
    files: all.flatMap(({ files }) => [...files.values()]),
  };
}

export function isAssetFiles(given: unknown): given is AssetFiles {
  const entries = typeof given === 'object' && given !== null ? Object.entries(given) : [];
  return entries.length > 0 && entries.every(([name, content]) => FILE_NAME.test(name) && isContent(content));
}

const isContent = (content: unknown) => typeof content === 'string' || ArrayBuffer.isView(content);

/**
 * A plugin's files. They share one folder, so that they can refer to each other by relative URLs. The folder's name
 * changes whenever any file does.
 */
export class Assets {
  readonly files = new Map<string, Asset>();
  /** The path relative to the action prefix. It contains a folder for each version. */
  readonly folder: string;

  constructor(name: string, given: AssetFiles) {
    if (typeof given !== 'object' || given === null || Array.isArray(given)) {
      throw new TypeError("assets must map file names to text or bytes, as in { 'tabs.css': '…' }.");
    }
    const files = Object.entries(given).map(([file, content]) => {
      if (!FILE_NAME.test(file))
        throw new TypeError(`"${file}" can't name an asset. Write a relative path such as "fonts/icons.woff2".`);
      if (!isContent(content)) throw new TypeError(`The asset "${file}" must be text or bytes. Read the file first.`);
      return { file, bytes: typeof content === 'string' ? utf8.encode(content) : plainBytes(content).slice() };
    });
    this.folder = `${ASSETS_PATH}/${name}`;
    const version = hash(files.flatMap(({ file, bytes }) => [utf8.encode(`${file} ${bytes.length} `), bytes]));
    for (const { file, bytes } of files)
      this.files.set(file, { path: `${this.folder}/${version}/${file}`, type: mediaTypeOf(file), bytes });
  }

  /**
   * Returns the elements that load the styles and scripts. `prefix` is the action prefix, as a page should write it.
   */
  links(prefix: string, nonce: string | undefined): Markup {
    const links = [...this.files].map(([file, { path }]) => {
      if (file.endsWith('.css')) return html`<link rel="stylesheet" href="${prefix + path}" nonce="${nonce}">`;
      return file.endsWith('.js') && html`<script type="module" src="${prefix + path}" nonce="${nonce}"></script>`;
    });
    return once(this.folder, html`${links}`) as Markup;
  }
}

/**
 * Computes two 32-bit hashes in the style of FNV-1a. The result need only differ between versions, and web standards
 * have no synchronous digest.
 */
function hash(parts: readonly Uint8Array[]): string {
  let first = 0x811c9dc5;
  let second = 0x9e3779b9;
  for (const bytes of parts) {
    for (const byte of bytes) {
      first = Math.imul(first ^ byte, 0x01000193);
      second = Math.imul(second ^ byte, 0x5bd1e995) ^ (second >>> 15);
    }
  }
  return [first, second].map((lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
}
