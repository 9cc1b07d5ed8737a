import { definePlugin, html, raw } from 'tagloom';
import { Font } from './font.js';

export { Font };

export default definePlugin({
  description: 'Sets a line of text as SVG outlines, so that the page needs no font file.',
  example: '<glyphs text="Typography, AVAST." size="36">',
  body: 'none',
  attrs: {
    text: { type: 'string', required: true, min: 1, max: 200, description: 'One line.' },
    size: { type: 'number', min: 1, max: 1000, description: 'The font size in pixels. By default, that of the text.' },
  },
  inject: { font: Font },
  render({ attrs, services }) {
    const text = attrs.text.replace(/\s+/g, ' ').trim();
    if (!text) return null;
    const { path, advance, ascender, descender, unitsPerEm } = services.font.set(text);
    const length = (units) => `${+((units / unitsPerEm) * (attrs.size ?? 1)).toFixed(3)}${attrs.size ? 'px' : 'em'}`;
    // The box comes from the font and not from the ink, so "g", "." and "T" keep their true sizes.
    const height = ascender - descender;
    const viewBox = `0 ${-ascender} ${advance} ${height}`;
    // An SVG stands on its bottom edge. Lowered by the descender, it shares the baseline of the text around it.
    const drop = raw(length(descender));
    return html`<svg class="glyphs" role="img" aria-label="${text}" viewBox="${viewBox}" width="${length(advance)}" height="${length(height)}" overflow="visible" style="max-width:100%;vertical-align:${drop}"><path fill="currentColor" d="${path}"/></svg>`;
  },
});
