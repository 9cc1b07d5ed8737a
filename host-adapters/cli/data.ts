import { messageOf } from '../../core/internal.js';
import { readText } from '../static/files.js';
import { isRecord } from './config.js';

/** The object in a `--data` file. */
export async function readData(file: string): Promise<object> {
  const text = readText(file);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new Error(`${file} is not JSON: ${messageOf(error)}`);
  }
  if (!isRecord(data)) throw new Error(`${file} must hold an object that names its values, as in { "items": [1, 2] }.`);
  return data;
}
