import type { Submission } from './submission.js';

const OWN_COLUMNS = ['id', 'form', 'receivedAt'] as const;
// With the full-width forms, which spreadsheets in Japanese and Chinese take for the same.
const FORMULA = /^[\s\p{Cf}]*[=+\-@＝＋－＠]/u;

/** A submission for a terminal. */
export function describe({ id, form, receivedAt, fields, files }: Submission): string {
  const rows = [
    ...Object.entries(fields).map(([name, value]) => [name, textOf(value)]),
    ...files.map(({ field, name, bytes, storedAs }) => [
      field,
      `${name} (${bytes} byte${bytes === 1 ? '' : 's'}, stored as ${storedAs})`,
    ]),
  ];
  const width = Math.max(0, ...rows.map(([name]) => name.length));
  // Indented, so that no line of a value can pass for a field or a submission.
  const lines = rows.map(
    ([name, text]) => `  ${name.padEnd(width)}  ${text.replaceAll('\n', `\n${' '.repeat(width + 4)}`)}`,
  );
  return inert([`${receivedAt}  ${form}/${id}`, ...lines].join('\n'));
}

/** A row for each submission, and a column for each field that any of them has. */
export function* csvLines(submissions: readonly Submission[], separator: ',' | ';'): Iterable<string> {
  const rows = submissions.map(cellsOf);
  const columns = [...new Set([...OWN_COLUMNS, ...rows.flatMap((row) => [...row.keys()])])];
  const line = (values: unknown[]) => `${values.map((value) => cell(value, separator)).join(separator)}\r\n`;
  // Without a byte-order mark, Excel reads the file in a legacy encoding.
  yield `\ufeff${line(columns)}`;
  for (const row of rows) yield line(columns.map((column) => row.get(column)));
}

function cellsOf(submission: Submission): Map<string, unknown> {
  const cells = new Map<string, unknown>(OWN_COLUMNS.map((column) => [column, submission[column]]));
  const columnOf = (field: string) => (OWN_COLUMNS.some((column) => column === field) ? `${field} (field)` : field);
  const append = (column: string, text: string) =>
    cells.set(column, cells.has(column) ? `${cells.get(column)}\n${text}` : text);
  for (const [name, value] of Object.entries(submission.fields)) cells.set(columnOf(name), value);
  for (const { field, name, storedAs } of submission.files) {
    append(columnOf(field), name);
    append(`${field} (stored as)`, `${submission.form}/${submission.id}/${storedAs}`);
  }
  return cells;
}

function cell(value: unknown, separator: string): string {
  if (value === undefined) return '';
  if (typeof value === 'number') return separator === ';' ? String(value).replace('.', ',') : String(value);
  const text = inert(textOf(value));
  const guarded = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\n\t]|^\s|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  const isList = Array.isArray(value) && value.every((item) => typeof item === 'string');
  return isList ? value.join(', ') : JSON.stringify(value);
}

/** A visitor's control characters must not steer a terminal, or turn a file's name around. */
function inert(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\u202d\u202e]/gu, '\ufffd');
}
