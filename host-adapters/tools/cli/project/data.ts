import { messageOf } from '../../../../core/common/message-of.js';
import { readText } from '../../../shared/disk/files.js';
import { isRecord } from '../../is-record.js';

/** Reads the JSON object in a `--data` file. */
export function readData(file: string): object {
  const text = readText(file);
  let data: unknown;
  try {
    data = text.trim() ? JSON.parse(text) : undefined;
  } catch (error) {
    // Node gives a position for some syntax errors, and quotes the surrounding text for the others.
    const [reason, position] = messageOf(error).split(/(?: in JSON)? at position (\d+).*/);
    const lines = position ? text.slice(0, Number(position)).split(/\r\n?|\n/) : undefined;
    const place = lines ? `:${lines.length}:${[...lines[lines.length - 1]].length + 1}` : '';
    throw new Error(`${file}${place} is not JSON: ${reason.replace(/[\s\p{Cc}]+/gu, ' ')}.`);
  }
  if (!isRecord(data)) throw new Error(`${file} must hold an object that names its values, as in { "items": [1, 2] }.`);
  return data;
}
