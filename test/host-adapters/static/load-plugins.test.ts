import { expect, it } from 'vitest';
import { linkedFolder, runNode } from '../../support/command.js';

// In a program of its own, since it loads files through Node's module hooks.
it("loadPlugins shares the application's modules, and leaves its other imports to Node", async () => {
  const cwd = linkedFolder({
    'shop.mjs': 'export class Shop {}',
    'plugins/open.ts': `import { Shop } from '../shop.mjs';
      export default { inject: { shop: Shop }, render: ({ services }): string => services.shop.hours };`,
    'other.js': '',
    'main.mjs': `import { createEngine } from 'tagloom'; import { loadPlugins } from 'tagloom/static'; import { Shop } from './shop.mjs';
      const providers = [{ token: Shop, useValue: { hours: '9 to 5' } }];
      console.log(await createEngine({ plugins: await loadPlugins('plugins'), providers }).render('<open>'));
      await import('./other').catch(({ code }) => console.log(code));`,
  });
  expect(await runNode(['main.mjs'], { cwd })).toMatchObject({
    code: 0,
    stdout: '9 to 5\nERR_MODULE_NOT_FOUND\n',
    stderr: '',
  });
});
