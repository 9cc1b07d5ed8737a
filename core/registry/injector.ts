import type { DependencyContainer, InjectionToken } from 'tsyringe';
import type { Setup } from './callable.js';
import { asDependency, type Constructor, type Dependency, dependenciesOf, nameOf } from './dependencies.js';
import type { Tokens } from './plugin-types.js';
import { globalContainer } from './tsyringe.js';

/** A tsyringe registration. What a class or a factory makes is made once per engine. */
export type Provider = { token: Tokens[string] } & (
  | { useValue: unknown }
  | { useClass: Constructor }
  | { useFactory(container: DependencyContainer): unknown }
);

/** An engine's services. Every token is checked at once, but a service is made only when a tag first needs it. */
export class Injector {
  readonly #container: DependencyContainer;
  readonly #unchecked = new Map<unknown, () => void>();
  readonly #checking: unknown[] = [];
  readonly #made = new Map<unknown, unknown>();

  constructor(host: DependencyContainer | undefined, providers: readonly Provider[]) {
    // A child of tsyringe's global container would share that one's singletons with every other engine.
    this.#container =
      host?.createChildContainer() ?? new (globalContainer.constructor as new () => DependencyContainer)();
    if (!Array.isArray(providers)) throw new TypeError('providers must be a list of { token, useValue }.');
    for (const [index, provider] of providers.entries()) this.#provide(provider, index);
    for (const token of [...this.#unchecked.keys()]) this.#check({ token: token as InjectionToken });
  }

  servicesOf(tokens: Tokens): Setup {
    if (Array.isArray(tokens)) throw new TypeError('inject maps names to tokens: inject: { http: Http }.');
    const named = Object.entries(tokens).map(([name, token]) => [name, this.#check(asDependency(token))] as const);
    return () => Object.fromEntries(named.map(([name, dependency]) => [name, this.#resolve(dependency)]));
  }

  resolve(token: Tokens[string]): unknown {
    return this.#resolve(this.#check(asDependency(token)));
  }

  /** Makes an instance at each call. tsyringe's own `resolve` would keep every disposable one for good. */
  factoryOf(type: Constructor): Setup {
    const dependencies = dependenciesOf(type).map((dependency) => this.#check(dependency));
    return () =>
      Reflect.construct(
        type,
        dependencies.map((dependency) => this.#resolve(dependency)),
      );
  }

  /** Disposes services in reverse order, so that each still has its own. One that fails doesn't stop the rest. */
  async close(): Promise<void> {
    const services = [...new Set(this.#made.values())].reverse();
    const errors: unknown[] = [];
    this.#made.clear();
    for (const service of services) await dispose(service).catch((error) => errors.push(error));
    if (errors.length) throw errors.length === 1 ? errors[0] : new AggregateError(errors, 'Services failed to close.');
  }

  #provide(provider: Provider, index: number): void {
    const token = provider?.token as InjectionToken | undefined;
    if (token && 'useValue' in provider) this.#container.register(token, { useFactory: () => provider.useValue });
    else if (token && 'useClass' in provider && typeof provider.useClass === 'function') {
      this.#provideClass(token, provider.useClass);
    } else if (token && 'useFactory' in provider && typeof provider.useFactory === 'function') {
      this.#provideOnce(token, () => provider.useFactory(this.#container));
    } else throw new TypeError(`providers[${index}] needs a token, and one of useValue, useClass and useFactory.`);
  }

  #provideClass(token: InjectionToken, type: Constructor): void {
    let make: Setup;
    this.#provideOnce(token, () => make());
    this.#unchecked.set(token, () => {
      make = this.factoryOf(type);
    });
  }

  #provideOnce(token: InjectionToken, make: () => unknown): void {
    const useFactory = () => {
      if (!this.#made.has(make)) this.#made.set(make, make());
      return this.#made.get(make);
    };
    this.#container.register(token, { useFactory });
  }

  #check(dependency: Dependency): Dependency {
    const { token, isOptional } = dependency;
    if (this.#checking.includes(token)) {
      const cycle = [...this.#checking.slice(this.#checking.indexOf(token)), token].map(nameOf).join(' -> ');
      throw new TypeError(`Services need each other: ${cycle}. Break the cycle, or use tsyringe's delay().`);
    }
    if (token === undefined || token === null) throw new TypeError('A token is undefined. Check its import.');
    if (!this.#container.isRegistered(token, true)) {
      if (typeof token === 'function') this.#provideClass(token, token);
      else if (typeof token !== 'object' && !isOptional) {
        throw new TypeError(
          `Nothing provides ${nameOf(token)}. Add { token: ${nameOf(token)}, useValue: … } to providers.`,
        );
      }
    }
    const check = this.#unchecked.get(token);
    this.#unchecked.delete(token);
    this.#checking.push(token);
    check?.();
    this.#checking.pop();
    return dependency;
  }

  #resolve({ token, multiple, isOptional, transform, transformArgs = [] }: Dependency): unknown {
    const container = this.#container;
    if (isOptional && !container.isRegistered(token, true)) return multiple ? [] : undefined;
    const value = multiple ? container.resolveAll(token) : container.resolve(token);
    return transform ? container.resolve(transform).transform(value, ...transformArgs) : value;
  }
}

async function dispose(service: unknown): Promise<void> {
  const methods = Object(service) as Record<PropertyKey, unknown>;
  const method = methods.dispose ?? methods[Symbol.asyncDispose] ?? methods[Symbol.dispose];
  if (typeof method === 'function') await method.call(service);
}
