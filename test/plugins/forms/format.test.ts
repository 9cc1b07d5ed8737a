import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Submissions } from 'tagloom/forms';
import { describe, expect, it } from 'vitest';
import { folder } from '../../support/command.js';

const ID = '20260304T050607089Z-0123456789abcdef';
const VERSION_1 = `{
  "version": 1,
  "id": "20260304T050607089Z-0123456789abcdef",
  "form": "apply",
  "receivedAt": "2026-03-04T05:06:07.089Z",
  "fields": {
    "name": "Zoë",
    "years": 4,
    "remote": true
  },
  "files": [
    {
      "field": "cv",
      "name": "履歴書.pdf",
      "type": "application/pdf",
      "bytes": 8,
      "storedAs": "file-1.pdf"
    }
  ]
}
`;

function storeWith(records) {
  const files = Object.entries(records).flatMap(([id, record]) => [
    [`apply/${id}/submission.json`, record],
    [`apply/${id}/file-1.pdf`, '%PDF-1.7'],
  ]);
  return new Submissions({ directory: folder(Object.fromEntries(files)) });
}

async function listed(store) {
  const found = [];
  try {
    for await (const submission of store.list()) found.push(submission);
    return { found };
  } catch (error) {
    return { found, error };
  }
}

describe('the stored format', () => {
  it.each([
    ['as written', VERSION_1],
    ['saved with a byte-order mark and CRLF', `\ufeff${VERSION_1.replaceAll('\n', '\r\n')}`],
    ['saved as UTF-16', Buffer.from(`\ufeff${VERSION_1}`, 'utf16le')],
  ])('opens version 1 %s', async (_, record) => {
    const store = storeWith({ [ID]: record });
    const { found } = await listed(store);
    expect(found).toEqual([JSON.parse(VERSION_1)]);
    expect(await new Response(await store.read(found[0], found[0].files[0])).text()).toBe('%PDF-1.7');
  });

  it('is written as version 1, closed to other users, and is listed only once committed', async () => {
    const store = storeWith({});
    const draft = await store.begin({ form: 'apply', id: ID });
    await draft.write('file-1.pdf', new Response('%PDF-1.7').body);
    expect(await listed(store)).toEqual({ found: [] });
    await draft.commit(JSON.parse(VERSION_1));
    const place = join(store.directory, 'apply', ID);
    expect(readFileSync(join(place, 'submission.json'), 'utf8')).toBe(VERSION_1);
    expect(readFileSync(join(place, 'file-1.pdf'), 'utf8')).toBe('%PDF-1.7');
    if (process.platform !== 'win32') expect(statSync(place).mode & 0o007).toBe(0);
  });

  it('lists all that it can read, then names the rest', async () => {
    const newer = VERSION_1.replace('"version": 1', '"version": 2');
    const { found, error } = await listed(storeWith({ 1: newer, 2: '{"vers', 3: 'null', [ID]: VERSION_1 }));
    expect(found.map(({ id }) => id)).toEqual([ID]);
    expect(error.errors).toHaveLength(3);
    expect(error.message).toMatch(/1.submission\.json can't be read\. It has format version 2\. Update Tagloom/);
  });

  it('reads no file outside a submission', async () => {
    const store = storeWith({ [ID]: VERSION_1 });
    await expect(store.read({ form: 'apply', id: ID }, { storedAs: '../x' })).rejects.toThrow("can't name");
    await expect(store.read({ form: '..', id: ID }, { storedAs: 'file-1.pdf' })).rejects.toThrow("can't name");
  });
});
