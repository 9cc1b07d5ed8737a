import { describe, it } from 'vitest';
import { expectEveryWay, setUp } from './engine.js';

/** Rows of a page and its output, which is the page itself if left out. */
export function cases(title, engineOptions, rows, renderOptions = undefined) {
  describe(title, () => {
    it.each(rows.map(([page, expected = page]) => [page.slice(-150), page, expected]))('%s', (_, page, expected) =>
      expectEveryWay(setUp(engineOptions).engine, page, expected, renderOptions),
    );
  });
}
