import 'reflect-metadata/lite';
import * as tsyringe from 'tsyringe';

export const loadTsyringe = () => tsyringe;
