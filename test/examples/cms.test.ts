import { expect, it } from 'vitest';
import { runNode } from '../support/command.js';

it("the CMS example prints its page with a feed, a function's tag and a class's", async () => {
  const { code, stdout, stderr } = await runNode(['examples/cms/main.js']);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toContain('<h1>Welcome, <em>Ada</em></h1>');
  expect(stdout).toMatch(/<ul class="rssreader">.*Heather honey is back.*down from the….*Wax &amp; wicks/);
  expect(stdout).not.toContain('We are open');
  expect(stdout).toMatch(/Total: <strong>€21\.20<\/strong><\/p>\n<\/html>\n$/);
});
