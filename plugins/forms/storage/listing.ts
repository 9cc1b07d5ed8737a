import type { Submission } from './submission.js';

const OWN_COLUMNS = ['id', 'form', 'receivedAt'] as const;
// The pattern includes the full-width signs, which spreadsheets in Japanese and Chinese treat like the ASCII ones.
const FORMULA = /^[\s\p{Cf}]*[=+\-@＝＋－＠]/u;

/** Formats a submission for a terminal. */
export function describe({ id, form, receivedAt, fields, files }: Submission): string {
  const rows = [
    ...Object.entries(fields).map(([name, value]) => [name, textOf(value)]),
    ...files.map(({ field, name, bytes, storedAs }) => [
      field,
      `${name} (${bytes} byte${bytes === 1 ? '' : 's'}, stored as ${storedAs})`,
    ]),
  ];
  const width = Math.max(0, ...rows.map(([name]) => name.length));
  // Values are indented, so that no line of a value can pass for a field or a submission.
  const lines = rows.map(
    ([name, text]) => `  ${name.padEnd(width)}  ${text.replaceAll('\n', `\n${' '.repeat(width + 4)}`)}`,
  );
  return withoutControls([`${receivedAt}  ${form}/${id}`, ...lines].join('\n'));
}

/** Yields CSV lines, with a row for each submission and a column for each field that any submission has. */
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
  const text = withoutControls(textOf(value));
  const guarded = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\n\t]|^\s|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  const isList = Array.isArray(value) && value.every((item) => typeof item === 'string');
  return isList ? value.join(', ') : JSON.stringify(value);
}

/** Replaces a visitor's control characters, which could steer a terminal or show a file's name reversed. */
function withoutControls(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\u202d\u202e]/gu, '\ufffd');
}
