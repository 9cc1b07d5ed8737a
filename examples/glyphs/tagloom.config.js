import { defineConfig } from 'tagloom';
import glyphs from './glyphs.js';

export default defineConfig({ plugins: { glyphs } });
