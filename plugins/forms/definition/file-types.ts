import type { Field } from './field.js';
import type { Wording } from './messages.js';

/** `identify` looks at this many bytes from the start of a file. */
export const HEAD_BYTES = 16;

type Kind = readonly [type: string, extensions: string, signature?: RegExp];

const UNKNOWN = 'application/octet-stream';
const OFFICE = 'application/vnd.openxmlformats-officedocument';

// Only these extensions and `bin` reach the disk, so that no upload is named like a web page or a program.
const KINDS: readonly Kind[] = [
  ['application/pdf', 'pdf', /^%PDF-/],
  ['image/png', 'png', /^\x89PNG\r\n/],
  ['image/jpeg', 'jpg jpeg', /^\xff\xd8\xff/],
  ['image/gif', 'gif', /^GIF8[79]a/],
  ['image/webp', 'webp', /^RIFF.{4}WEBP/s],
  ['image/avif', 'avif'],
  ['image/heic', 'heic'],
  ['image/tiff', 'tif tiff'],
  ['audio/mpeg', 'mp3'],
  ['audio/wav', 'wav'],
  ['video/mp4', 'mp4'],
  ['video/quicktime', 'mov'],
  ['video/webm', 'webm'],
  ['text/plain', 'txt'],
  ['text/csv', 'csv'],
  ['text/markdown', 'md'],
  ['application/json', 'json'],
  ['application/rtf', 'rtf'],
  ['application/zip', 'zip'],
  ['application/msword', 'doc'],
  ['application/vnd.ms-excel', 'xls'],
  ['application/vnd.oasis.opendocument.text', 'odt'],
  ['application/vnd.oasis.opendocument.spreadsheet', 'ods'],
  [`${OFFICE}.wordprocessingml.document`, 'docx'],
  [`${OFFICE}.spreadsheetml.sheet`, 'xlsx'],
  [`${OFFICE}.presentationml.presentation`, 'pptx'],
];

const PROGRAM = /^(?:MZ.{0,14}\0|\x7fELF)/s;
// These signatures fit many types of file, but never a PDF or a picture.
const CONTAINERS = [
  ['application/zip', /^PK\p{Cc}{2}/u],
  ['text/html', /^(?:\xef\xbb\xbf)?\s*<[!?a-z]/i],
] as const;

/** Maps an extension and the type that Windows or some clients send for it to the usual media type. */
const ALIASES = new Map([
  ['csv application/vnd.ms-excel', 'text/csv'],
  ['zip application/x-zip-compressed', 'application/zip'],
  ['rtf application/msword', 'application/rtf'],
  ['rtf text/rtf', 'application/rtf'],
  ['wav audio/x-wav', 'audio/wav'],
  ['jpg image/jpg', 'image/jpeg'],
]);

export interface FileType {
  readonly type: string;
  /** The file is stored with this extension. */
  readonly extension: string;
  /** An extension in `accept` is compared with the ends of these names. */
  readonly names: readonly string[];
}

/** Returns a file's type. The type that the sender declared counts, unless the file's first bytes contradict it. */
export function identify(name: string, declared: string | undefined, head: Buffer): FileType {
  const extension = /\.([^.]+)$/.exec(name)?.[1].toLowerCase() ?? '';
  const named = KINDS.find(([, extensions]) => extensions.split(' ').includes(extension));
  const claimed =
    declared === undefined || declared === UNKNOWN
      ? (named?.[0] ?? UNKNOWN)
      : (ALIASES.get(`${extension} ${declared}`) ?? declared);
  const seen = sniff(head.toString('latin1', 0, HEAD_BYTES), Boolean(named?.[2] ?? kindOf(claimed)?.[2]));
  const type = seen ?? claimed;
  const extensions = kindOf(type)?.[1].split(' ') ?? [];
  const isMisnamed = seen !== undefined && named !== undefined;
  const names = isMisnamed ? extensions.map((each) => `.${each}`) : [name.toLowerCase()];
  return { type, extension: extensions[0] ?? 'bin', names };
}

function sniff(head: string, claimsSignature: boolean): string | undefined {
  if (PROGRAM.test(head)) return 'application/x-executable';
  const exact = KINDS.find(([, , signature]) => signature?.test(head));
  return (exact ?? (claimsSignature ? CONTAINERS.find(([, signature]) => signature.test(head)) : undefined))?.[0];
}

function kindOf(type: string): Kind | undefined {
  return KINDS.find(([each]) => each === type);
}

export function isAccepted({ accept }: Field, { type, names }: FileType): boolean {
  const matches = (wanted: string) =>
    wanted.startsWith('.')
      ? names.some((name) => name.endsWith(wanted))
      : wanted === type || wanted === type.replace(/\/.*/, '/*');
  return accept?.some(matches) ?? true;
}

/** Returns a file field's limits as a visitor reads them in messages. */
export function describeLimits({ accept = [], maxBytes, max }: Field, wording: Wording) {
  const short = (wanted: string) =>
    wanted.endsWith('/*')
      ? wanted.slice(0, -2)
      : (kindOf(wanted)?.[1].split(' ')[0] ?? wanted.replace(/^\.|.*\//, '')).toUpperCase();
  return { types: [...new Set(accept.map(short))].join(', '), size: wording.size(maxBytes), max };
}
