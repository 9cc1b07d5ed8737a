import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createEngine, inject, injectable } from 'tagloom';
import { container, delay, Lifecycle, scoped, singleton } from 'tsyringe';
import { describe, expect, it } from 'vitest';

/** An engine whose tag `x` shows `show(service)`. */
const engineFor = (service, show, options = {}) =>
  createEngine({
    plugins: { x: { inject: { service }, render: ({ services }) => show(services.service) } },
    onError: 'throw',
    ...options,
  });
const twoPages = async (engine) => [await engine.render('<x/>'), await engine.render('<x/>')];

class Ticker {
  count = 0;
}

class Counter {
  static inject = [Ticker];
  own = 0;
  constructor(public ticker) {}
  next() {
    return `${++this.own}/${++this.ticker.count}`;
  }
}
const next = (counter) => counter.next();

function disposable(log, name) {
  return class {
    dispose() {
      log.push(name);
    }
  };
}

describe('static inject', () => {
  it('works with delay(), which breaks a cycle', async () => {
    class Egg {
      static inject = [delay(() => Hen)];
      constructor(public hen) {}
    }
    class Hen {
      static inject = [Egg];
      constructor(public egg) {}
    }
    expect(await engineFor(Egg, (egg) => String(egg.hen.egg === egg)).render('<x/>')).toBe('true');
  });

  it.each([
    ['a delay()', delay(() => Counter), {}],
    ["a factory's resolve", 'made', { providers: [{ token: 'made', useFactory: (own) => own.resolve(Counter) }] }],
    ["a host's singleton", Counter, { container: container.createChildContainer().registerSingleton(Counter) }],
    ["a host's named singleton", 'c', { container: container.createChildContainer().registerSingleton('c', Counter) }],
  ])('makes the class of %s, once', async (_, token, options) => {
    expect(await twoPages(engineFor(token, next, options))).toEqual(['1/1', '2/2']);
  });

  it("makes a host's transient class, and what it needs, anew for each page", async () => {
    const host = container.createChildContainer().register(Counter, Counter);
    expect(await twoPages(engineFor(Counter, next, { container: host }))).toEqual(['1/1', '1/1']);
  });

  it('gives the same message each time that a delayed class cannot be made', async () => {
    class Needy {
      static inject = ['db'];
      name = '';
    }
    const engine = engineFor(
      delay(() => Needy),
      (needy) => needy.name,
    );
    for (const _ of [1, 2]) await expect(engine.render('<x/>')).rejects.toThrow('Nothing provides "db"');
  });
});

it('makes a delayed service of a decorated plugin once, and disposes it', async () => {
  const log = [];
  class Pool extends disposable(log, 'pool') {
    uses = 0;
  }
  @injectable()
  class Tag {
    constructor(@inject(delay(() => Pool)) private pool) {}
    render() {
      return ++this.pool.uses;
    }
  }
  const engine = createEngine({ plugins: { x: Tag } });
  expect(await twoPages(engine)).toEqual(['1', '2']);
  await engine.close();
  expect(log).toEqual(['pool']);
});

describe("a host's disposable service", () => {
  it('is not held after its page, if it is transient', async () => {
    setFlagsFromString('--expose-gc');
    const made = [];
    const host = container.createChildContainer().register('db', disposable([], 'db'));
    const engine = engineFor('db', (db) => made.push(new WeakRef(db)), { container: host });
    for (let page = 0; page < 20; page++) await engine.render('<x/>');
    await new Promise((resume) => setTimeout(resume));
    runInNewContext('gc')();
    expect(made.slice(0, -1).filter((each) => each.deref())).toEqual([]);
    await engine.close();
  });

  it('is disposed when its page ends, if it is transient', async () => {
    const log = [];
    const host = container.createChildContainer().register('db', disposable(log, 'db'));
    const engine = engineFor('db', () => log.push('used'), { container: host });
    await twoPages(engine);
    await engine.close();
    expect(log).toEqual(['used', 'db', 'used', 'db']);
  });

  it('is disposed with the engine if it is @scoped, or if a service of the engine holds it', async () => {
    const log = [];
    @scoped(Lifecycle.ContainerScoped)
    class Session extends disposable(log, 'session') {}
    class Shop extends disposable(log, 'shop') {
      static inject = [Session, 'db'];
    }
    const host = container.createChildContainer().register('db', disposable(log, 'db'));
    const engine = engineFor(Shop, () => '', { container: host });
    await twoPages(engine);
    expect(log).toEqual([]);
    await engine.close();
    await host.dispose();
    expect(log).toEqual(['shop', 'db', 'session']);
  });

  it('outlives the engines if it is a singleton, and is disposed with the container that registered it', async () => {
    const log = [];
    class Pool extends disposable(log, 'pool') {
      static inject = [disposable(log, 'socket')];
    }
    const host = container.createChildContainer().registerSingleton(Pool);
    const providers = [{ token: 'alias', useFactory: (own) => own.resolve(Pool) }];
    for (const token of ['alias', Pool]) {
      const engine = engineFor(token, () => '', { container: host.createChildContainer(), providers });
      await twoPages(engine);
      await engine.close();
    }
    expect(log).toEqual([]);
    await host.dispose();
    expect(log.sort()).toEqual(['pool', 'socket']);
  });

  it("is the engine's own if it is a @singleton and the engine has no container", async () => {
    const log = [];
    @singleton()
    class Pool extends disposable(log, 'pool') {}
    const engine = engineFor(Pool, () => '');
    await twoPages(engine);
    await engine.close();
    expect(log).toEqual(['pool']);
  });
});
