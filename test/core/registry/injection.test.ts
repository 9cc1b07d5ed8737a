import { createEngine, inject, injectable } from 'tagloom';
import { container } from 'tsyringe';
import { expect, it } from 'vitest';
import { failed, setUp } from '../../support/engine.js';

class Ticker {
  count = 0;
  next() {
    return ++this.count;
  }
}

@injectable()
class Both {
  static body = 'none';
  own = 0;
  constructor(@inject(Ticker) private ticker) {}
  render() {
    return `${++this.own}/${this.ticker.next()} `;
  }
}

it('makes a class plugin once per document, and a service once per engine', async () => {
  const engine = createEngine({ plugins: { both: Both } });
  expect(await engine.render('<both><both>')).toBe('1/1 2/2 ');
  expect(await engine.render('<both>')).toBe('1/3 ');
  expect(await createEngine({ plugins: { both: class extends Both {} } }).render('<both>')).toBe('1/1 ');
});

it('provides values, classes and factories, to services too', async () => {
  class Greeter {
    static inject = ['name', Ticker];
    constructor(name, ticker) {
      this.text = `${name}${ticker.next()}`;
    }
  }
  const engine = createEngine({
    plugins: {
      x: {
        inject: { a: 'greeter', b: 'made', none: 'none' },
        render: ({ services: { a, b, none } }) => [a.text, b, String(none)],
      },
    },
    providers: [
      { token: 'greeter', useClass: Greeter },
      { token: 'name', useValue: 'Ada' },
      { token: 'none', useValue: undefined },
      { token: 'made', useFactory: (own) => own.resolve(Ticker).next() },
    ],
  });
  expect([await engine.render('<x/>'), await engine.render('<x/>')]).toEqual(['Ada12undefined', 'Ada12undefined']);
});

it("works in a child of the host's container, and never changes it", async () => {
  const host = container
    .createChildContainer()
    .register('name', { useValue: 'host' })
    .register('word', { useValue: 'old' });
  const x = {
    inject: { name: 'name', word: 'word', ticker: Ticker },
    render: ({ services }) => [services.name, services.word],
  };
  const engine = createEngine({ plugins: { x }, container: host, providers: [{ token: 'word', useValue: 'new' }] });
  expect(await engine.render('<x/>')).toBe('hostnew');
  await engine.close();
  expect([host.resolve('word'), host.isRegistered(Ticker, true)]).toEqual(['old', false]);
});

it('refuses a parameter without a token, an unknown token and a cycle', () => {
  @injectable()
  class Bare {
    constructor(
      @inject(Ticker) public ticker,
      public forgotten,
    ) {}
    render() {}
  }
  class Egg {
    laid = true;
  }
  class Hen extends Egg {
    static inject = [Egg];
  }
  Egg.inject = [Hen];
  const needing = (token) => ({ plugins: { x: { inject: { token }, render() {} } } });
  expect(() => createEngine({ plugins: { bare: Bare } })).toThrow(/Plugin "bare": Parameter 2 of .* has no token/);
  expect(() => createEngine(needing('db'))).toThrow('Nothing provides "db"');
  expect(() => createEngine(needing(undefined))).toThrow('A token is undefined');
  expect(() => createEngine(needing(Hen))).toThrow('Hen -> Egg -> Hen');
});

it('makes services at first use, and closes only those that it made', async () => {
  const events = [];
  class Pool {
    constructor(name = 'made') {
      events.push(name);
      this.dispose = async () => events.push(`closed ${name}`);
    }
  }
  const providers = [{ token: 'given', useValue: new Pool('given') }];
  const engine = createEngine({ plugins: { x: { inject: { a: Pool, b: 'given' }, render() {} } }, providers });
  engine.check('<x/>');
  expect(events).toEqual(['given']);
  await engine.render('<x/>');
  await engine.close();
  await engine.close();
  expect(events).toEqual(['given', 'made', 'closed made']);
});

it('fails only the tag whose service cannot be made', async () => {
  const providers = [{ token: 'db', useFactory: () => JSON.parse('{') }];
  const { engine } = setUp({ plugins: { x: { inject: { db: 'db' }, render() {} } }, providers });
  expect(await engine.render('<x/><solo>')).toBe(`${failed('x')}⟨solo⟩`);
});
