import { NameTable } from '../search/name-table.js';

export const HTML = 1 << 0;
/** The element contains only text, up to its own end tag. */
export const RAW_TEXT = 1 << 1;
export const VOID = 1 << 2;
/** The element's start tag ends SVG or MathML. */
export const BREAKOUT = 1 << 3;
export const CLOSES_P = 1 << 4;
/** The standard's "special" elements, past which a stray end tag does not reach. */
export const SPECIAL = 1 << 5;
/** The element bounds the search for an element "in scope". */
export const SCOPE = 1 << 6;
export const FORMATTING = 1 << 7;
export const HEADING = 1 << 8;
export const FOREIGN_ROOT = 1 << 9;
/** The element shows code, so tags in text syntaxes don't run in it. */
export const CODE = 1 << 10;

/** The element bounds what an unclosed guard hides. */
export const LANDMARK = 1 << 11;

/** An element's name, with flags for the parsing rules that apply to it. */
export interface Element {
  /** Standard elements are numbered from 0. Any other element has -1. */
  readonly id: number;
  readonly name: string;
  readonly flags: number;
}

export const UNNAMED: Element = { id: -1, name: '', flags: 0 };

const GROUPS: [flags: number, names: string][] = [
  [HTML, 'abbr acronym audio bdi bdo blink canvas cite data datalist del dfn ins kbd label map mark meter noscript'],
  [HTML, 'optgroup option output picture progress q rb rp rt rtc samp selectedcontent slot time video legend'],
  [HTML | BREAKOUT, 'ruby span sub sup var'],
  [HTML | FORMATTING, 'a font'],
  [HTML | FORMATTING | BREAKOUT, 'b big code em i nobr s small strike strong tt u'],
  [HTML | SPECIAL | RAW_TEXT, 'iframe noembed noframes plaintext script style textarea title xmp'],
  [
    HTML | VOID,
    'area base basefont bgsound br col embed frame hr image img input keygen link meta param source track wbr',
  ],
  [HTML | SPECIAL | CLOSES_P, 'address article aside details dialog dir fieldset figcaption figure footer form header'],
  [HTML | SPECIAL | CLOSES_P, 'hgroup main nav search section summary'],
  [HTML | SPECIAL | CLOSES_P | BREAKOUT, 'blockquote center dd div dl dt li listing menu ol p pre table ul'],
  [HTML | SPECIAL | CLOSES_P | BREAKOUT | HEADING, 'h1 h2 h3 h4 h5 h6'],
  [HTML | SPECIAL | SCOPE, 'applet caption html marquee object table td template th'],
  [HTML | SPECIAL, 'body button colgroup frameset head select tbody tfoot thead tr'],
  [BREAKOUT, 'body br embed head hr img meta'],
  [CLOSES_P, 'hr plaintext xmp'],
  [CODE, 'code pre'],
  [LANDMARK, 'article body main'],
  [FOREIGN_ROOT, 'math svg'],
  [0, 'animate animatemotion animatetransform circle clippath defs desc ellipse feblend fecolormatrix'],
  [0, 'fecomponenttransfer fecomposite feconvolvematrix fediffuselighting fedisplacementmap fedistantlight'],
  [0, 'fedropshadow feflood fefunca fefuncb fefuncg fefuncr fegaussianblur feimage femerge femergenode femorphology'],
  [0, 'feoffset fepointlight fespecularlighting fespotlight fetile feturbulence filter foreignobject g line'],
  [0, 'lineargradient marker mask metadata mpath path pattern polygon polyline radialgradient rect set stop switch'],
  [0, 'symbol text textpath tspan use view'],
];

const flagsByName = new Map<string, number>();
for (const [flags, names] of GROUPS) {
  for (const name of names.split(' ')) flagsByName.set(name, (flagsByName.get(name) ?? 0) | flags);
}

/** The standard elements of HTML and SVG. */
export const ELEMENT_LIST: readonly Element[] = [...flagsByName].map(([name, flags], id) => ({ id, name, flags }));
export const ELEMENTS = new NameTable(ELEMENT_LIST);
const byName = new Map(ELEMENT_LIST.map((element) => [element.name, element]));

export function elementNamed(name: string): Element {
  return byName.get(name) ?? { id: -1, name, flags: 0 };
}

export function isStandardElement(name: string): boolean {
  return byName.has(name);
}

export function elementsWith(flags: number): string[] {
  return ELEMENT_LIST.filter((element) => element.flags & flags).map(({ name }) => name);
}
