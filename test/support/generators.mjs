import fc from 'fast-check';
import { Parser } from 'parse5';

const soup = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''));

const ORDINARY = [
  ...[
    '<',
    '>',
    '</',
    '/',
    '/>',
    '"',
    "'",
    '=',
    ' ',
    '\n',
    '\t',
    '\f',
    '\0',
    'a',
    'text that is long enough to skip over',
    '-',
    '!',
    'é',
  ],
  ...['<!--', '-->', '--!>', '<!-->', '<!', '<?', '<!DOCTYPE html>', '<![CDATA[', ']]>', '&amp;'],
  ...['<a ', '<a href="', "<a href='", '<a href=x', ' b=c', ' d="e"', ' ="', '<div>', '</div>', '<br/>', '<p>', '</p>'],
  ...['<a-very-long-element-name ', '<x:y ', '<noscript>', '</noscript>', '<pre>', '</pre>'],
  ...['script', 'style', 'textarea', 'title', 'xmp', 'iframe', 'noembed', 'noframes'].flatMap((name) => [
    `<${name}>`,
    `</${name}>`,
  ]),
  ...['<SCRIPT ', '</script ', '</scripts>', '<script/>'],
];

/** Well-formed SVG and MathML: the scanner builds no tree, so it can only guess where misnested ones end. */
const FOREIGN = [
  '<svg><title/><style/><probe></svg>',
  '<svg><title><probe></title><style><g></g></style><![CDATA[ > <probe> ]]></svg>',
  '<svg><foreignObject><style><probe></style></foreignObject><g><script></script><probe></g></svg>',
  '<math><mi><textarea><probe></textarea></mi><annotation-xml encoding="text/html"><xmp><probe></xmp></annotation-xml></math>',
  '<svg><font color=red><style><probe></style></font>',
  '<svg/>',
];

/** With stretches long enough for the scanner to leap over. */
const QUOTING = [
  '<a b=',
  '<i>',
  ' c',
  '=',
  ' ',
  '"',
  "'",
  '>',
  'long enough to leap over, if the place after it is text',
];

/** Tag soup without smart tags. */
export const ordinaryHtml = soup(ORDINARY, 60);

/** Tag soup with `<probe>` in it. */
export const htmlWithProbes = fc.oneof(
  soup([...ORDINARY, ...Array(8).fill('<probe>'), '<probe ', '<PROBE/>', '<probes>'], 60),
  soup([...QUOTING, ...QUOTING, '<probe>', '<script>', '</script>', '<!--', '-->', '<!', '</', '<p>a'], 30),
  soup([...FOREIGN, '<probe>', '<p>', '</p>', '<style><probe></style>', '<![CDATA[ > <probe> ]]>'], 8),
);

/** Where parse5 sees a `<probe>` start tag, as [start, end] pairs. */
export function probesByParse5(page) {
  const found = new Map();
  class Recorder extends Parser {
    onStartTag(token) {
      if (token.tagName === 'probe') found.set(token.location.startOffset, token.location.endOffset);
      else super.onStartTag(token);
    }
  }
  Recorder.parse(`<body>${page}`, { sourceCodeLocationInfo: true, scriptingEnabled: false });
  return [...found].map((range) => range.map((offset) => offset - '<body>'.length));
}

export const ALL_SYNTAXES = ['angle', 'bracket', 'brace', 'escaped', 'comment', { open: '{{<', close: '>}}' }];

const DELIMITERS = [
  ['<', '>'],
  ['[', ']'],
  ['{', '}'],
  ['&lt;', '&gt;'],
  ['<!-- ', ' -->'],
  ['{{< ', ' >}}'],
];
const SMART = DELIMITERS.flatMap(([open, close]) => [
  ...['echo', 'block', 'rule', 'members', 'verbatim', 'parts', 'part'].flatMap((name) => [
    `${open}${name}${close}`,
    `${open}/${name}${close}`,
  ]),
  `${open}echo a=`,
  `${open}solo `,
  `${open}members`,
  `${open}members/${close}`,
  `${open}greet:loud name=`,
  open,
  close,
]);
const DAMAGE = [
  '"',
  "'",
  '“',
  '”',
  '’',
  '&quot;',
  '&#8221;',
  '&nbsp;',
  '\u00a0',
  '<br />',
  ' ',
  ' b=',
  '/',
  'x',
  '🙂',
  '»',
  '\u200b',
  '\\',
  '=',
  '\r\n',
];
const AROUND = [
  '<p>',
  '</p>',
  '<p>',
  '</p>',
  '<p class="x">',
  '<code>',
  '</code>',
  '<span>',
  '</span>',
  '<i title="',
  '<a href="https://a.test/%5D">https://a.test/]</a>',
  '<!--',
  '-->',
  '<a href="https://a.test/">https://a.test/</a>',
];

/** Smart tags of every syntax, whole, broken and as editors damage them. */
export const smartSoup = fc.oneof(
  soup(
    [
      '<p>',
      '<p>word',
      '</p>',
      '<p class="a long name that the fast path skips">',
      '<block>',
      '</block>',
      '<rule>',
      ' ',
      '<b>',
    ],
    30,
  ),
  soup([...SMART, ...DAMAGE, ...DAMAGE, ...AROUND, ...AROUND], 40),
  soup(
    ['echo', 'solo', 'block', 'members', 'verbatim', 'parts', 'part', 'p', 'greet:loud'].flatMap((name) => [
      `<${name}></${name}>`,
      `<${name}/></${name}>`,
      `<${name}>`,
      `</${name}>`,
    ]),
    12,
  ),
  soup(
    [
      ...[
        '[',
        '[/',
        '[ ',
        ']',
        'members',
        'mem',
        'bers',
        'solo',
        ' a="',
        '"',
        ' ',
        '[members]',
        '[/members]',
        '&lt;',
        '&gt;',
      ],
      ...['<b>', '</b>', '<span class="a">', '</span>', '\u200b\u200c', '\u200b\u200b\u200d\ufeff', '<p>', '</p>'],
      ...['<ul><li>', '</li>', '</ul>', '\n', 'word'],
    ],
    30,
  ),
  soup(
    [
      ...['<title>', '</title>', '<meta content="', '">', '<script type="application/ld+json">', '</script>', '<svg>'],
      ...[
        '[members]',
        '[/members]',
        '[\\/members]',
        '\\u003cmembers>',
        '[solo]',
        '"',
        '\\',
        '<',
        '<!--',
        '<p>',
        ' word ',
      ],
    ],
    20,
  ),
  soup(['[echo a=', '<echo a=', '[solo ', ']', '>', '[', '[[', ']]', '[/echo]', ...DAMAGE], 40),
  soup(
    [
      '<p>',
      '</p>',
      '<block>',
      '</block>',
      '[rule]',
      '<parts>',
      '<part>',
      '</parts>',
      '<members>',
      ' ',
      '&nbsp;',
      '<br>',
      '<span>',
      '</span>',
      'x',
    ],
    25,
  ),
);

export const plainAttributes = soup(
  ['a="1"', 'a="1"', 'B="&amp;é\r>"', 'c-d="', '"', ' ', ' ', ' ', '>', '/>', '“', 'e', '='],
  8,
).map((text) => `${text}>`);

export const expressionSoup = soup(
  [
    'a',
    'b',
    'list',
    '.',
    '0',
    '-1',
    '[',
    ']',
    '(',
    ')',
    ' ',
    ' and ',
    ' or ',
    'not ',
    '==',
    '<',
    '|',
    ':',
    ',',
    '"',
    "'",
    '“',
    '\\',
    '?',
  ].concat([
    'upper',
    'default',
    'json',
    'join',
    'length',
    'truncate',
    'date',
    'number',
    'constructor',
    '__proto__',
    'null',
    '{',
    '}',
  ]),
  12,
);

const STRUCTURE = [
  ...['div', 'p', 'article', 'main', 'body', 'code', 'pre', 'b', 'li', 'td', 'table', 'svg', 'x-y'].flatMap((name) => [
    `<${name}>`,
    `</${name}>`,
  ]),
  '<path d="a line that is long enough"/>',
  'words that are long enough to be skipped over',
];
const OTHER_TAGS = ['[echo]', '[/echo]', '<block>', '</block>', '[solo]', '[if test=a]', '[if so]', '[/if]', '[else]'];
const REGION = '<div class="post">';

/** Markup before, inside and after a guard. No region starts inside, where it would make an outside opener text. */
export const aroundGuard = fc.tuple(
  soup([...STRUCTURE, ...OTHER_TAGS, REGION, REGION, REGION, '[members]', '[/members]', '[', '<!--', '-->'], 12),
  soup([...STRUCTURE, ...OTHER_TAGS, '[members]x[/members]'], 6),
  soup([...STRUCTURE, ...OTHER_TAGS, REGION, '[members]', '[/members]'], 8),
);

const PAYLOADS = [
  ' onfocus=ran=1 ',
  '<img src onerror=ran=1>',
  'img src onerror=ran=1 ',
  'javascript:ran=1',
  'script>ran=1',
];
const EDITORS_PIECES = [
  ...[
    '<a title="',
    "<a title='",
    '<a title=',
    '<a href="',
    '">',
    "'>",
    '"',
    "'",
    '>',
    '<',
    '</',
    ' ',
    '=',
    '-',
    'java',
    'script:',
  ],
  ...['<!--', '-->', '<textarea>', '</textarea>', '<style>', '</style>', '<title>', '</title>', '<p>', '</p>'],
  ...["{{ '", "' }}", '{{ "', '" }}', '{{ a }}', '{{? b }}', '{{ a | json }}'],
  ...[
    '[value of=q]',
    '<query name="q">',
    '[value of="\'',
    '\'"]',
    '[if test=false]',
    '[if test=true]',
    '[/if]',
    '[else]',
  ],
  ...[
    '[comment]',
    '[/comment]',
    '[verbatim]',
    '[/verbatim]',
    '[link]',
    '[publish to=a]',
    '[/publish]',
    '[subscribe to=a /]',
  ],
];

/** What an editor could type, and what a visitor could ask for. The pieces would be script in the wrong place. */
export const editorsPage = fc.tuple(
  soup([...EDITORS_PIECES, ...PAYLOADS], 14),
  fc.constantFrom(['', ''], ['[let name=a be=q]', '[/let]']),
  fc.constantFrom(...PAYLOADS, '"><img src onerror=ran=1>'),
);

/** None ends another, and some differ only in case, in a late letter, or in a byte that has no case. */
const NESTING = 'div span SPAN main article x-y X-Y x_y x\x7fy x-yz abcdefg abcdefgh abcdefghi blockquote'.split(' ');
const CLASSES = ['', '', 'entry-content', 'content', 'a entry-content', 'é'];

/** Well-formed elements, with `<probe>` and text among them. */
export const elementTrees = fc.letrec((tie) => ({
  nodes: fc.array(
    fc.oneof({ maxDepth: 5 }, fc.constantFrom('<probe>', 'content', '<img class=entry-content>'), tie('element')),
    { maxLength: 4 },
  ),
  element: fc.record({ name: fc.constantFrom(...NESTING), classes: fc.constantFrom(...CLASSES), nodes: tie('nodes') }),
})).nodes;

/** Compounds, each a descendant of the one before. */
export const descendantSelectors = fc.array(
  fc.constantFrom('main', 'span', 'x-y', 'x_y', 'abcdefg', 'abcdefgh', '.entry-content', 'div.content', '.é'),
  { minLength: 1, maxLength: 2 },
);
