import { readFileSync } from 'node:fs';
import opentype from 'opentype.js';
import { EditorError } from 'tagloom';

const LORA = new URL(import.meta.resolve('@fontsource/lora/files/lora-latin-400-normal.woff'));

/** The service that holds the font. For another, provide `{ token: Font, useValue: new Font(file) }`. */
export class Font {
  #font;
  #kerningTables;

  /** `file` is the path or file URL of a TTF, OTF or WOFF font. `script` is an OpenType tag, such as `cyrl`. */
  constructor(file = LORA, script = 'latn') {
    this.#font = opentype.parse(Uint8Array.from(readFileSync(file)).buffer);
    // A font may list its pairs under each script, and none under the default that opentype.js looks at.
    this.#kerningTables = this.#font.position.getKerningTables(script) ?? [];
  }

  /** Sets one line. Measures are in the font's units, with the baseline at y = 0 and y growing downwards. */
  set(text) {
    const { ascender, descender, unitsPerEm } = this.#font;
    // One glyph a character: opentype.js's own layout throws on the substitution tables of many fonts, Lora among them.
    const glyphs = [...text.normalize()].map((character) => this.#glyphOf(character));
    const outline = new opentype.Path();
    let advance = 0;
    for (const [at, glyph] of glyphs.entries()) {
      if (at > 0) advance += this.#kerning(glyphs[at - 1], glyph);
      outline.extend(glyph.getPath(advance, 0, unitsPerEm));
      advance += glyph.advanceWidth;
    }
    return { path: outline.toPathData({ decimalPlaces: 1, flipY: false }), advance, ascender, descender, unitsPerEm };
  }

  #glyphOf(character) {
    const glyph = this.#font.charToGlyph(character);
    if (glyph.index === 0) throw new EditorError(`the font has no "${character}". Remove it, or provide another Font.`);
    return glyph;
  }

  #kerning(left, right) {
    const font = this.#font;
    if (this.#kerningTables.length === 0) return font.getKerningValue(left, right);
    return this.#kerningTables.reduce(
      (sum, table) => sum + font.position.getKerningValue([table], left.index, right.index),
      0,
    );
  }
}
