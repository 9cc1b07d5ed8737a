import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { CLOSING, captureLog, formData, MULTIPART, opening, site, streamOf, URLENCODED } from './support.js';

const stalling = (...chunks) => streamOf(chunks, { stalls: true });
const file = (bytes, name = 'a.dat', type = '') => new File([bytes], name, { type });
const HTML = { accept: 'text/html' };

describe('limits apply while the body is read', () => {
  const small = { name: { type: 'string', maxBytes: 10 }, cv: { type: 'file', maxBytes: 5000 } };
  const many = Array.from({ length: 200 }, () => `${opening('x')}1\r\n`);

  it.each([
    ['a file', {}, [opening('cv', 'a'), 'x'.repeat(5001)], { cv: 'Choose a file of at most 5 kB.' }],
    [
      'a second file',
      {},
      [opening('cv', 'a'), 'x\r\n', opening('cv', 'b'), 'x'.repeat(20)],
      { cv: 'Choose at most 1.' },
    ],
    ['a text', {}, [opening('name'), 'x'.repeat(11)], { name: 'This text is too long. Please shorten it.' }],
    ['an unknown field', {}, [opening('other'), 'x'.repeat(65_537)], {}],
    ['the parts', {}, many, {}],
    ['the request', { maxBytes: 1000 }, [opening('cv', 'a'), 'x'.repeat(1000)], {}],
    ['a preamble', {}, ['x'.repeat(300_000)], {}],
  ])('on %s', async (_, settings, chunks, errors) => {
    const { ask, traces } = site({ fields: small, ...settings });
    const answer = await ask(stalling(...chunks), MULTIPART);
    expect([answer.status, answer.errors]).toEqual([413, errors]);
    expect(traces()).toEqual([]);
  });

  it.each([`name=${'%41'.repeat(11)}`, 'name=123456&name=123456', 'n'.repeat(3000), 'x=1&'.repeat(200)])(
    'on an urlencoded body (%#)',
    async (body) => {
      expect((await site({ fields: small }).ask(stalling(body), URLENCODED)).status).toBe(413);
    },
  );

  it('on a stated length, before a byte is read', async () => {
    expect((await site().ask(stalling(), { ...MULTIPART, 'content-length': '99000000' })).status).toBe(413);
  });

  it('on idle time', async () => {
    const { ask, traces } = site({ idleTimeout: 50 });
    expect((await ask(stalling(opening('cv', 'a'), 'x'.repeat(600_000)), MULTIPART)).status).toBe(408);
    expect(traces()).toEqual([]);
  });

  it('takes 10 MiB in a file, and not a byte more', async () => {
    const { ask } = site();
    expect((await ask(formData(['cv', file(Buffer.alloc(10 * 2 ** 20))]))).status).toBe(200);
    expect(await ask(formData(['cv', file(Buffer.alloc(10 * 2 ** 20 + 1))]))).toMatchObject({
      status: 413,
      errors: { cv: 'Choose a file of at most 10 MB.' },
    });
  });

  it('keeps what a person typed below a file that is too large', async () => {
    const { post, traces } = site({ fields: small });
    const response = await post(formData(['cv', file(Buffer.alloc(2_000_000))], ['name', 'Ada']), HTML);
    expect(response.status).toBe(413);
    expect(await response.text()).toContain('value="Ada"');
    expect(traces()).toEqual([]);
  });

  it('stops waiting for that when the body stalls', async () => {
    const body = stalling(opening('cv', 'a'), 'x'.repeat(5001));
    expect((await site({ fields: small }).post(body, { ...MULTIPART, ...HTML })).status).toBe(413);
    expect(body.locked).toBe(false);
  });
});

describe('accept', () => {
  const PNG = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
  const DOCX = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';

  it.each([
    ['application/pdf', file('%PDF-1.7', 'a.pdf', 'application/pdf'), 'application/pdf', 'pdf'],
    ['application/pdf', file('%PDF-1.7', 'scan'), 'application/pdf', 'pdf'],
    ['image/*', file(PNG, 'a.jpg', 'image/jpeg'), 'image/png', 'png'],
    ['image/*', file('<svg/>', 'a.svg', 'image/svg+xml'), 'image/svg+xml', 'bin'],
    ['.DOCX', file('PK\x03\x04', 'A.Docx'), DOCX, 'docx'],
    ['text/csv', file('MZ,Mozambique', 'a.csv', 'application/vnd.ms-excel'), 'text/csv', 'csv'],
    ['.tar.gz', file('x', 'a.tar.gz', 'application/gzip'), 'application/gzip', 'bin'],
  ])('%s takes file %#', async (accept, sent, type, extension) => {
    const { post, stored } = site({ fields: { cv: { type: 'file', accept: [accept] } } });
    await post(formData(['cv', sent]));
    expect((await stored())[0].files).toMatchObject([{ type, storedAs: `file-1.${extension}` }]);
  });

  it.each([
    file('hello', 'a.txt', 'text/plain'),
    file('hello', 'a.pdf.php'),
    file(PNG, 'a.pdf', 'application/pdf'),
    file('PK\x03\x04', 'a.pdf', 'application/pdf'),
    file('<!doctype html>', 'a.pdf', 'application/pdf'),
    file(Buffer.from('MZ\x90\0', 'latin1'), 'a.pdf', 'application/pdf'),
  ])('answers 415 to file %#', async (sent) => {
    const { ask, traces } = site({ fields: { cv: { type: 'file', accept: ['application/pdf', '.pdf'] } } });
    expect(await ask(formData(['cv', sent]))).toMatchObject({
      status: 415,
      errors: { cv: 'Choose a file of another type. Allowed: PDF.' },
    });
    expect(traces()).toEqual([]);
  });
});

describe('the rate limit', () => {
  async function statuses(post, clients) {
    const all = [];
    for (const [clientAddress, forwarded] of clients) {
      const headers = { ...URLENCODED, ...(forwarded && { 'x-forwarded-for': forwarded }) };
      all.push((await post('name=Ada', headers, { clientAddress })).status);
    }
    return all;
  }

  it('is 30 a minute unless set, and says how long to wait', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const { post, stored } = site({ rateLimit: undefined });
    expect(await statuses(post, Array(30).fill(['192.0.2.1']))).toEqual(Array(30).fill(303));
    vi.advanceTimersByTime(45_000);
    const refused = await post('name=Grace', { ...URLENCODED, ...HTML }, { clientAddress: '192.0.2.1' });
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([429, '15']);
    expect(await refused.text()).toContain('value="Grace"');
    expect(await stored()).toHaveLength(30);
    vi.advanceTimersByTime(15_000);
    expect(await statuses(post, [['192.0.2.1']])).toEqual([303]);
  });

  it.each([
    ['two addresses', [['192.0.2.1'], ['192.0.2.2']], 303],
    ['one address in two forms', [['192.0.2.1'], ['::ffff:192.0.2.1']], 429],
    ['one IPv6 network', [['2001:db8::1'], ['2001:db8::ffff:2']], 429],
    ['two IPv6 networks', [['2001:db8::1'], ['2001:db8:0:1::1']], 303],
    [
      'a known address that claims others',
      [
        ['192.0.2.1', '192.0.2.8'],
        ['192.0.2.1', '192.0.2.9'],
      ],
      429,
    ],
    [
      'two forwarded addresses',
      [
        [undefined, '192.0.2.1'],
        [undefined, '192.0.2.2'],
      ],
      303,
    ],
    [
      'one forwarded address',
      [
        [undefined, '192.0.2.8, 192.0.2.1:50'],
        [undefined, '192.0.2.9, 192.0.2.1:51'],
      ],
      429,
    ],
  ])('of one post, with %s', async (_, clients, second) => {
    expect(await statuses(site({ rateLimit: 1 }).post, clients)).toEqual([303, second]);
  });

  it('has a ceiling for addresses that only a header gives', async () => {
    const clients = Array.from({ length: 21 }, (_, at) => [undefined, `192.0.2.${at}`]);
    expect(await statuses(site({ rateLimit: 1 }).post, clients)).toEqual([...Array(20).fill(303), 429]);
  });

  it('counts clients without any address as one, and says so once', async () => {
    const log = captureLog();
    expect(await statuses(site({ rateLimit: 1 }).post, [[], [], []])).toEqual([303, 429, 429]);
    expect(log).toEqual([expect.stringContaining('clientAddress')]);
  });
});

it('tells a robot of success, and keeps nothing', async () => {
  const onSubmit = vi.fn();
  const { post, traces } = site({ onSubmit });
  const body = `${opening('_website')}spam\r\n${opening('cv', 'a')}spam${CLOSING}`;
  expect((await post(body, MULTIPART)).status).toBe(303);
  expect(traces()).toEqual([]);
  expect(onSubmit).not.toHaveBeenCalled();
});
