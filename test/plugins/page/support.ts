import { footnote, templateTags, toc } from 'tagloom/plugins';
import { flat, slow } from '../../support/slow-plugins.js';

export const plugins = { ...templateTags, toc, footnote, slow, flat };

/** The markup of both tags, cut down to what the tests are about. */
export function brief(output) {
  return output
    .replace(/<nav class="toc"[^>]*>(.*?)<\/nav>/gs, (_, list) =>
      list
        .replace(/<a href="(.*?)">(.*?)<\/a>/g, '$2$1')
        .replaceAll('</li><li>', ', ')
        .replaceAll('<ul><li>', '(')
        .replaceAll('</li></ul>', ')'),
    )
    .replace(/<sup class="footnote"><a [^>]*>(.*?)<\/a><\/sup>/g, '$1')
    .replace(/<section class="footnotes"[^>]*><ol[^>]*>/g, '{')
    .replace(/<li id="note-(\d+)[^>]*>/g, '$1:')
    .replace(/ <a class="footnote-back".*?<\/li>/g, ';')
    .replaceAll('</ol></section>', '}');
}
