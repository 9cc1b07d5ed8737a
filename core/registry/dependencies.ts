import type { InjectionToken } from 'tsyringe';

export type Constructor = new (...args: never[]) => object;

/** A constructor parameter, as tsyringe's decorators record it. */
export interface Dependency {
  readonly token: InjectionToken;
  readonly multiple?: boolean;
  readonly isOptional?: boolean;
  readonly transform?: InjectionToken<{ transform(value: unknown, ...args: unknown[]): unknown }>;
  readonly transformArgs?: unknown[];
}

export function nameOf(token: unknown): string {
  return typeof token === 'function'
    ? token.name || 'a class'
    : typeof token === 'string'
      ? `"${token}"`
      : String(token);
}

/**
 * Returns a class's dependencies from `static inject`, or else from decorators. A class without a constructor inherits
 * its parent's.
 */
export function dependenciesOf(type: Constructor): Dependency[] {
  const tokens = declaredTokens(type);
  return Array.from({ length: Math.max(type.length, tokens.length) }, (_, index) => {
    const given = tokens[index];
    // With decorator metadata, a parameter typed by an interface or a primitive is recorded as one of these.
    if (given === undefined || [Object, String, Number, Boolean, Array, Function].some((each) => each === given)) {
      throw new TypeError(
        `Parameter ${index + 1} of ${nameOf(type)} has no token. Add @inject(…) to it or list it in static inject = […], or give a ready instance in providers: [{ token, useValue }].`,
      );
    }
    return asDependency(given);
  });
}

function declaredTokens(type: Constructor): unknown[] {
  if (Object.hasOwn(type, 'inject')) {
    const listed = (type as { inject?: unknown }).inject;
    if (Array.isArray(listed)) return listed;
    throw new TypeError(`On a class, inject lists the constructor's tokens in order: static inject = [Http].`);
  }
  const tokens: unknown[] = [...(Reflect.getOwnMetadata('design:paramtypes', type) ?? [])];
  Object.assign(tokens, Reflect.getOwnMetadata('injectionTokens', type));
  const parent = Object.getPrototypeOf(type);
  return tokens.length || type.length || parent === Function.prototype ? tokens : declaredTokens(parent);
}

/**
 * Normalizes a token or a decorator's record. `@injectWithTransform` and similar decorators nest one record in another.
 */
export function asDependency(given: unknown): Dependency {
  if (typeof given !== 'object' || given === null || !('token' in given)) return { token: given as InjectionToken };
  return { ...given, ...asDependency(given.token) };
}
