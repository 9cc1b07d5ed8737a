import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createEngine } from 'tagloom';
import { cmsProxy } from 'tagloom/next';
import { templateTags } from 'tagloom/plugins';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { COMMAND, tagloom, writeFiles } from '../support/command.js';
import { SECRET } from '../support/companion.js';
import { ask } from '../support/http-client.js';
import { ROOT, run } from '../support/packed.js';
import { startUntil } from '../support/process.js';
import { startWordPress } from '../support/wordpress.js';

const CONFIG = `
import { definePlugin, html } from 'tagloom';
import { embedframe } from 'tagloom/plugins';
console.log('A config may log.');
export default {
  onError: 'keep',
  syntaxes: ['angle', 'bracket'],
  plugins: {
    iframe: embedframe,
    members: definePlugin({ guard: true, display: 'block', render: ({ data, body }) => (data.user ? body.render() : 'JOIN') }),
    echo: definePlugin({ body: 'none', render: ({ attrs }) => '(' + Object.values(attrs).join('|') + ')' }),
    permalink: definePlugin({ body: 'none', inAttributes: true, render: ({ attrs }) => '/?p=' + attrs.id }),
    note: definePlugin({ excerpt: 'body', render: async ({ body }) => html\`<q>\${await body?.render()}</q>\` }),
  },
};`;

const paragraph = (text) => `<!-- wp:paragraph -->\n<p>${text}</p>\n<!-- /wp:paragraph -->\n\n`;
const shortcode = (text) => `<!-- wp:shortcode -->\n${text}\n<!-- /wp:shortcode -->\n\n`;
const MORE = '<!-- wp:more -->\n<!--more-->\n<!-- /wp:more -->\n\n';
const NEXT_PAGE = '<!-- wp:nextpage -->\n<!--nextpage-->\n<!-- /wp:nextpage -->\n\n';
const across = (...blocks) =>
  [paragraph('Before'), shortcode('[members]'), ...blocks, shortcode('[/members]'), paragraph('After')].join('');

/** Each hides words that start with "hidden", between "Before" and "After". */
const GUARDED = {
  paragraph: paragraph('Before [members]hiddenword[/members] After'),
  blocks: across(paragraph('hiddenword')),
  nested: paragraph('Before [note][if test="user"][members]hiddenword[/members] hiddentoo[/if][/note] After'),
  long: paragraph(`Before ${'word '.repeat(50)}[members]${'hiddenword '.repeat(20)}[/members] After`),
  more: across(paragraph('hiddenword'), MORE, paragraph('hiddentoo')),
  pages: across(paragraph('hiddenword'), NEXT_PAGE, paragraph('hiddentoo')),
  noteaser: across(paragraph('hiddentoo'), '<!--more-->\n<!--noteaser-->', paragraph('hiddenword')),
  branch: 'Before [unless test="user"]Log in[else]hiddenword\n\n<!--nextpage-->\n\nhiddentoo[/unless] After',
  classic: 'Before\n\n[MEMBERS]\n\n<div>hiddenword<!--more-->hiddentoo</div>\n\n[/members]\n\nAfter',
  crossed: paragraph('Before [note][members][/note]hiddenword[/members] After'),
  prose: paragraph('Before [if test="user"]Come [if possible] hiddenword[/if] After'),
  code: '<!-- wp:code --><pre><code>Before [members]hiddenword[/members] After</code></pre><!-- /wp:code -->',
  padded: paragraph('Before [ members ]hiddenword[&nbsp;/<strong>members</strong> ] After'),
  overlapping: `<h2>Before [members]hiddenword</h2>${paragraph('hiddentoo[/members] After')}`,
  formatted: paragraph('Before [<strong>members</strong>\u200b]hiddenword[/members] After'),
};

/** These have no place where the body could be shown, or have lost a part. */
const DAMAGED = {
  unclosed: paragraph('Before [members]') + paragraph('hiddenword'),
  endless: paragraph('Before [members role="a"') + paragraph('hiddenword [/members]'),
  slash: paragraph('Before [members/]hiddenword[/members]'),
  bare: paragraph('Before [if user]hiddenword[/if]'),
  attribute: paragraph('Before <a title="[members]hiddenword[/members]">a</a>'),
  comment: paragraph('Before <!-- [members]hiddenword[/members] -->'),
};

let wordpress;
let serving;
let proxy;
let ids;
const as = {};

/** Saves posts as WordPress does for that user, kses included, and gives their ids. */
function publish(posts, login = 'author', fields = {}) {
  const code = `wp_set_current_user(get_user_by('login', $input['login'])->ID);
    foreach ($input['posts'] as $name => $content) $ids[$name] = wp_insert_post(wp_slash($input['fields'] + [
      'post_name' => $name, 'post_title' => $name, 'post_content' => $content, 'post_status' => 'publish']));
    return $ids;`;
  return wordpress.php(code, { posts, login, fields });
}

async function logIn(name) {
  const { headers } = await ask(proxy, '/wp-login.php', {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body: `log=${name}&pwd=${name}`,
  });
  return { cookie: headers['set-cookie'].map((cookie) => cookie.split(';')[0]).join('; ') };
}

const visit = (path, headers) => ask(proxy, path, { headers });
const textOf = async (path, headers) => (await visit(path, headers)).text;

let samples = 0;
/** What a visitor gets for one paragraph. */
async function shown(content, login = 'author') {
  const name = `sample-${++samples}`;
  publish({ [name]: paragraph(`START ${content} END`) }, login, { post_type: 'page' });
  return /<p>START ([\s\S]*) END/.exec(await textOf(`/${name}/`))?.[1];
}

beforeAll(async () => {
  wordpress = await startWordPress();
  const project = join(wordpress.root, '../project');
  writeFiles(project, { 'tagloom.config.mjs': CONFIG });
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(ROOT, join(project, 'node_modules/tagloom'));
  const env = { TAGLOOM_SECRET: SECRET };
  const { stdout } = await run(process.execPath, [COMMAND, 'wordpress'], project, env);
  writeFiles(wordpress.root, { 'wp-content/mu-plugins/tagloom.php': stdout });

  const args = [COMMAND, 'serve', '--upstream', wordpress.url, '--preserve-host', '--port=0', '--skip=/skipped'];
  serving = await startUntil(/ at (http:\S+)\n/, process.execPath, args, { cwd: project, env });
  proxy = serving.match[1];

  wordpress.php(`update_option('posts_per_page', 50); update_option('posts_per_rss', 50);
    foreach (['author' => 'author', 'member' => 'subscriber'] as $name => $role)
      wp_insert_user(['user_login' => $name, 'user_pass' => $name, 'role' => $role]);`);
  const { reusable } = publish({ reusable: GUARDED.blocks }, 'author', { post_type: 'wp_block' });
  GUARDED.reused = `<!-- wp:block {"ref":${reusable}} /-->`;
  ids = publish({ ...GUARDED, ...DAMAGED });
  publish({ angle: paragraph('Before <members>hiddenword</members> After') }, 'admin');
  publish({ summary: 'Text' }, 'author', { post_excerpt: 'Before [members]hiddenword[/members]' });
  publish({ skipped: GUARDED.paragraph });
  for (const name of ['member', 'author', 'admin']) as[name] = await logIn(name);
});

afterEach(() => {
  const log = join(wordpress.root, 'wp-content/debug.log');
  expect(existsSync(log) ? readFileSync(log, 'utf8') : '').not.toContain('tagloom.php');
});

afterAll(async () => {
  await serving?.stop();
  await wordpress?.stop();
});

/** A classic theme's ways to print a post, which the block theme lacks. */
const TEMPLATES = `<?php
add_filter('template_include', function ($template) {
  if (isset($_GET['classic'])) return __DIR__ . '/templates/classic.php';
  return isset($_GET['export']) ? __DIR__ . '/templates/export.php' : $template;
}, 99);
add_action('wp_head', fn () => is_singular() && printf('<meta name="description" content="%s">',
  esc_attr(wp_strip_all_tags(apply_filters('the_content', get_post()->post_content)))));`;
const THEME = {
  'wp-content/mu-plugins/templates.php': TEMPLATES,
  'wp-content/mu-plugins/templates/classic.php': `<!doctype html><html><body><?php
    while (have_posts()) { the_post(); echo '<article>'; the_content(); echo wp_trim_words(get_the_content()), '</article>'; }
    the_widget('WP_Widget_Text', ['text' => 'Widget [echo a="1"] [members]hiddenword[/members]', 'filter' => true, 'visual' => true]);
    the_widget('WP_Widget_Block', ['content' => '<!-- wp:paragraph --><p>Block [echo a="2"]</p><!-- /wp:paragraph -->']);
    echo do_blocks('<!-- wp:latest-posts {"postsToShow":50,"displayPostContent":true,"displayPostContentRadio":"full_post"} /-->') ?>
    <footer><?= Tagloom\\tags('Theme [echo a="3"]') ?></footer></body></html>`,
  'wp-content/mu-plugins/templates/export.php': `<?php header('Content-Type: text/plain'); the_post(); the_content();`,
};

function expectWhole(page) {
  expect(page).toMatch(/<\/footer>[\s\S]*<\/body>\s*<\/html>\s*$/);
  expect(page.split('<div').length).toBe(page.split('</div>').length);
  expect(page).not.toContain('[tl-');
}

describe('a guard', () => {
  beforeAll(() => writeFiles(wordpress.root, THEME));

  describe.each(['the proxy', 'WordPress itself'])('hides its body from an anonymous visitor of %s', (server) => {
    const read = (path) => ask(server === 'the proxy' ? proxy : wordpress.url, path);

    it.each([...Object.keys({ ...GUARDED, ...DAMAGED }), 'reused', 'angle', 'pages/2', 'branch/2'])(
      'in /%s/',
      async (name) => {
        const { status, text } = await read(`/${name}/`);
        expect([status, text.match(/.{0,80}hidden(?:word|too)/)?.[0]]).toEqual([200, undefined]);
        expect(text).toContain(name in DAMAGED || ['pages', 'branch'].includes(name) ? 'Before' : 'After');
        expectWhole(text);
      },
    );

    it.each([
      '/',
      '/?s=Before',
      '/?s=hiddenword+Before&classic',
      '/category/uncategorized/',
      '/author/author/',
      '/paragraph/embed/',
      '/long/?embed=true',
      '/feed/',
      '/feed/atom/',
      '/wp-json/wp/v2/posts?per_page=50',
      '/?rest_route=/wp/v2/posts&per_page=50',
      '/paragraph/?export',
      '/skipped/',
    ])('in %s', async (path) => {
      const { status, text } = await read(path);
      // The feed and the search repeat the visitor's own words.
      expect([status, text.match(/.{0,80}(?:hidden(?:word|too)(?![+ ]Before)|\[tl-|\[\\?\/members)/)?.[0]]).toEqual([
        200,
        undefined,
      ]);
      expect(text).toContain('Before');
    });

    it('in a classic list of teasers, with widgets', async () => {
      const { text } = await read('/?classic');
      expect(text.match(/.{0,80}hidden(?:word|too)/)?.[0]).toBeUndefined();
      expect(text).toContain('more-link');
      expectWhole(text);
    });
  });

  it.each([...Object.keys(GUARDED), 'reused', 'angle'])('shows its body to a member in /%s/', async (name) => {
    const text = await textOf(`/${name}/`, as.member);
    expect(text.match(/hiddenword/)?.[0]).toBe('hiddenword');
    expectWhole(text);
  });

  it.each(['pages', 'branch'])('shows a member both pages of /%s/', async (name) => {
    const text = await textOf(`/${name}/2/`, as.member);
    expect(text.split('</head>')[1].match(/hiddenword|hiddentoo|Log in|After/g)).toEqual(['hiddentoo', 'After']);
  });

  it("keeps its audio out of a feed's enclosures", () => {
    const { audio } = publish(
      { audio: 'https://example.com/a.mp3 [members]https://example.com/b.mp3[/members]' },
      'author',
      { post_type: 'page' },
    );
    const code = `return apply_filters('enclosure_links', wp_extract_urls(get_post($input)->post_content), $input);`;
    expect(wordpress.php(code, audio)).toEqual(['https://example.com/a.mp3']);
  });

  it('runs once across <!--more-->, and in the teaser too', async () => {
    expect((await textOf('/more/')).match(/JOIN/g)).toHaveLength(1);
    expect((await textOf('/more/', as.member)).match(/hiddenword|hiddentoo/g)).toEqual(['hiddenword', 'hiddentoo']);
    const [list] = (await textOf('/?classic', as.member)).split('Widget');
    expect(list).toContain('<div>hiddenword</div>');
  });

  it("stays out of a member's excerpts and REST answers, but not out of what an editor loads", async () => {
    expect(await textOf('/?s=Before', as.member)).not.toContain('hiddenword');
    const nonce = await textOf('/wp-admin/admin-ajax.php?action=rest-nonce', as.author);
    const path = `/wp-json/wp/v2/posts/${ids.paragraph}?context=edit`;
    const { content } = JSON.parse(await textOf(path, { ...as.author, 'x-wp-nonce': nonce }));
    expect([content.raw, content.rendered.trim()]).toEqual([GUARDED.paragraph, '<p>Before  After</p>']);
  });
});

describe("an Author's tags", () => {
  it.each([
    ['[echo size="800x600" text="it\'s -- so..."]', '(800x600|it&#39;s -- so...)'],
    ['[echo a="x]y" b="z[0]"] [echo c=1/]', '(x]y|z[0]) (1)'],
    ['[echo url="<a href="https://example.com/">https://example.com/</a>"]', '(https://example.com/)'],
    ['[echo a="1"<br>b="2"]', '(1|2)'],
    ['[note]a [note]b[/note][/note] [note] c', '<q>a <q>b</q></q> <q></q> c'],
    ['[case of="2"][when is="1"]a[when is="2"]b[else]c[/case]', 'b'],
    ['<a href="[permalink id=3]#top" title="[echo]">a</a>', '<a href="/?p=3#top" title="[echo]">a</a>'],
    ['[[echo a=1]] [[/members]]', '&#91;echo a=1&#93; &#91;/members&#93;'],
    [
      '[if possible] [try again] [else] [value added] [echoes] [/note] [1]',
      '[if possible] [try again] [else] [value added] [echoes] [/note] [1]',
    ],
  ])('%s gives %s', async (typed, expected) => {
    expect(await shown(typed)).toBe(expected);
  });

  it('work under a name such as iframe, and never become an element', async () => {
    expect(await shown('[iframe src="https://example.com/"]')).toMatch(/^<iframe class="embedframe" src="https:/);
    expect(await shown('[iframe onload="go()"]')).toMatch(/^\[iframe onload=[^<>]*\]$/);
  });

  it.each([
    ['<a title="[echo ">a]" onfocus="go()" <b>b</b></a>', /<a title="\[echo ">a\]/],
    ['<a title="[members]">a[/members]" onfocus="go()"</a>', /<a title="">a\[\/members\]/],
    [`<a href="java[permalink id='/?']script:go()">a</a>`, /<a href="(?!javascript)/],
  ])('leave the markup as kses saw it in %s', async (typed, expected) => {
    expect(await shown(typed)).toMatch(expected);
    expect((await ask(wordpress.url, `/sample-${samples}/`)).text).toMatch(expected);
    expect((await ask(wordpress.url, `/sample-${samples}/`)).text).not.toContain('"javascript:');
  });

  it('leave what engine.strip would in a feed', async () => {
    publish({ stripped: paragraph('START [note]a [echo b=1][if test="user"]c[/if][/note] [[echo]] END') });
    expect(await textOf('/feed/')).toContain('<p>START a  &#91;echo&#93; END</p>');
  });

  it('run in widgets, in a theme, and in the site editor', async () => {
    expect((await textOf('/?classic')).match(/[A-Z]\w+ \(\d\)/g)).toEqual(['Widget (1)', 'Block (2)', 'Theme (3)']);
    const { footer } = publish({ footer: paragraph('Footer [echo a="4"]') }, 'admin', {
      post_type: 'wp_template_part',
    });
    wordpress.php(`wp_set_object_terms($input, 'twentytwentythree', 'wp_theme');`, footer);
    expect(await textOf('/')).toContain('Footer (4)');
  });

  it('arrive as typed on a French site', async () => {
    wordpress.php(`update_option('WPLANG', 'fr_FR');`);
    const page = await shown('"Salut" [echo nom="L\'été à Paris" n="3"] [if test="\'a\' == \'a\'"]oui[/if]');
    wordpress.php(`update_option('WPLANG', '');`);
    expect(page).toMatch(/^(?:«|&laquo;).*Salut.* \(L&#39;été à Paris\|3\) oui$/);
  });
});

describe('no tag runs', () => {
  const typed = `[echo a=ran] <echo a=ran> [tl-${'0'.repeat(32)}-${Buffer.from('echo a=ran').toString('hex')}]`;

  it('in a comment or a search term', async () => {
    const code = `wp_insert_comment(['comment_post_ID' => $input[0], 'comment_content' => $input[1], 'comment_approved' => 1]);`;
    wordpress.php(code, [ids.paragraph, typed]);
    publish({ comments: '<!-- wp:latest-comments /-->' }, 'author', { post_type: 'page' });
    for (const path of ['/paragraph/', '/comments/', `/?s=${encodeURIComponent(typed)}`]) {
      const text = await textOf(path);
      expect([text.includes('[echo a=ran]'), text.includes('(ran)')]).toEqual([true, false]);
    }
  });

  it("in another site's embed", async () => {
    const embeds = `<?php add_filter('pre_oembed_result', fn () => '<blockquote>[echo a=ran]</blockquote>');`;
    writeFiles(wordpress.root, { 'wp-content/mu-plugins/embeds.php': embeds });
    const embed = `<!-- wp:html -->\nhttps://example.com/1\n<!-- /wp:html -->`;
    const { quoted } = publish({ quoted: embed }, 'author', { post_type: 'wp_block' });
    publish({ embeds: `${embed}<!-- wp:block {"ref":${quoted}} /-->` }, 'author', { post_type: 'page' });
    expect((await textOf('/embeds/')).match(/<blockquote>.*?</g)).toEqual(Array(2).fill('<blockquote>[echo a=ran]<'));
  });

  it('in wp-admin', async () => {
    publish({ titled: typed }, 'admin', { post_title: typed, post_status: 'draft' });
    const text = await textOf('/wp-admin/edit.php?mode=excerpt', as.admin);
    expect([text.includes('[echo a=ran]'), text.includes('(ran)')]).toEqual([true, false]);
  });
});

describe('the visitor', () => {
  it('is known to tags, and makes the page private', async () => {
    publish({ who: 'START [if test="user.roles.subscriber"][value of="user.name"][else]nobody[/if] END' });
    const [member, anonymous] = [await visit('/who/', as.member), await visit('/who/')];
    expect([member.text, member.headers['cache-control']]).toEqual([
      expect.stringContaining('START member END'),
      expect.stringMatching(/^private/),
    ]);
    expect([anonymous.text, anonymous.headers['cache-control']]).toEqual([
      expect.stringContaining('START nobody END'),
      undefined,
    ]);
    expect(anonymous.headers.vary).toContain('Cookie');
    expect(JSON.stringify([member.headers, anonymous.headers])).not.toMatch(/tagloom/i);
  });

  it('sees notes on a post that they may edit', async () => {
    publish({ mistake: '[rssreader url="/feed/" posts="five"]' });
    publish({ other: '[rssreader url="/feed/" posts="five"]' }, 'admin');
    const hasNote = async (path, headers) => (await textOf(path, headers)).includes('is not a whole number');
    const notes = [
      await hasNote('/mistake/', as.author),
      await hasNote('/other/', as.author),
      await hasNote('/mistake/', as.member),
      await hasNote('/mistake/'),
    ];
    expect(notes).toEqual([true, false, false, false]);
  });

  it.each(['x-tagloom-secret', 'x_tagloom_secret', 'x.tagloom.secret', 'x-tagloom-proxy'])(
    "can't send %s through the proxy",
    async (name) => {
      for (const path of ['/wp-json/wp/v2/posts?slug=paragraph', '/skipped/'])
        expect(await textOf(path, { [name]: SECRET })).not.toContain('hiddenword');
    },
  );
});

it("tagloom check reads a page's tags from WordPress", async () => {
  publish({ checked: '[rssreader url="/feed/" posts="five"] [rssreadr url="/feed/"] [if possible] [[echo a="1"]]' });
  const check = (env) =>
    tagloom(['check', `${wordpress.url}/checked`], { cwd: join(wordpress.root, '../project'), env });
  const { code, stdout } = await check({ TAGLOOM_SECRET: SECRET });
  expect([code, ...stdout.match(/(?:error|warning) .*/g)]).toEqual([
    1,
    'error  [rssreader] posts="five" is not a whole number from 1 to 100',
    'warning  [rssreadr] is not a tag. Did you mean [rssreader]?',
  ]);
  expect(await check({ TAGLOOM_SECRET: '' })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('TAGLOOM_SECRET, which is not set'),
  });
  expect(await check({ TAGLOOM_SECRET: `${SECRET}!` })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('written for another TAGLOOM_SECRET'),
  });
});

it('tagloom check tells of a tag that is newer than the plugin', async () => {
  publish({ newer: '[fresh a="1"]' });
  const cwd = join(wordpress.root, '../project');
  writeFiles(cwd, { 'newer/fresh.html': 'Fresh' });
  const env = { TAGLOOM_SECRET: SECRET };
  const { stdout } = await tagloom(['check', `${wordpress.url}/newer`, '--plugins', 'newer'], { cwd, env });
  expect(stdout).toContain('[fresh] was not handed on by WordPress');
});

describe('a front end with the secret', () => {
  it('gets a field whose only brackets are its tags', async () => {
    const content = paragraph('"A" [if test="user"]in[else]out[/if] [[if]] <a href="[permalink id=\'3\']">b</a>');
    const { field } = publish({ field: `${content}<!-- wp:latest-comments /-->` }, 'author', { post_type: 'page' });
    const { text, headers } = await ask(wordpress.url, `/wp-json/wp/v2/pages/${field}`, {
      headers: { 'x-tagloom-secret': SECRET },
    });
    const permalink = { body: 'none', inAttributes: true, render: ({ attrs }) => `/p/${attrs.id}` };
    const engine = createEngine({
      plugins: { ...templateTags, permalink, echo: () => '(ran)' },
      syntaxes: ['bracket'],
    });
    const output = await engine.render(JSON.parse(text).content.rendered, { data: { user: true } });
    expect(output).toContain('<p>&#8220;A&#8221; in &#91;if&#93; <a href="/p/3">b</a></p>');
    expect(output).toContain('&#91;echo a=ran]');
    expect(headers['cache-control']).toContain('no-store');
  });

  it('gets pages through cmsProxy, without the body of a guard that its engine lacks', async () => {
    vi.stubEnv('TAGLOOM_SECRET', SECRET);
    const handler = cmsProxy(createEngine({ plugins: templateTags }), { upstream: wordpress.url });
    vi.unstubAllEnvs();
    const read = async (path) => (await handler(new Request(`http://site.test${path}`))).text();
    expect(await read('/branch/')).toContain('Before Log in');
    expect(await read('/paragraph/')).toContain('<p>Before  After</p>');
  });
});
