// tsyringe throws at import unless the polyfill is loaded first.
import 'reflect-metadata/lite';

export { container as globalContainer, inject, injectable, Lifecycle } from 'tsyringe';
