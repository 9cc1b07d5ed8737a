import { describe, expect, it } from 'vitest';
import { folder, tagloom } from '../../support/command.js';
import { SECRET } from '../../support/companion.js';

const write = (secret, files) => tagloom(['wordpress'], { cwd: folder(files), env: { TAGLOOM_SECRET: secret } });

describe('tagloom wordpress', () => {
  it("prints a plugin with the config's tags, and without the secret or the config's logs", async () => {
    const config = `console.log('hi'); export default { plugins: { Members: { guard: true, render: () => '' }, if: false } };`;
    const { code, stdout } = await write(SECRET, { 'tagloom.config.js': config });
    expect([code, stdout.slice(0, 6)]).toEqual([0, '<?php\n']);
    expect(stdout).toContain("'members' => [ 'guard' => true");
    expect(stdout).not.toContain("'if' =>");
    expect(stdout).not.toContain(SECRET);
  });

  it('takes a secret with a line end for the same one', async () => {
    expect((await write(`${SECRET}\r\n`)).stdout).toBe((await write(SECRET)).stdout);
  });

  it.each([
    ['', 'TAGLOOM_SECRET is not set'],
    ['short', 'TAGLOOM_SECRET must be at least 16'],
    ['long enough, but with spaces', 'without spaces'],
  ])('refuses the secret "%s"', async (secret, message) => {
    expect(await write(secret)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});
