import { createHash } from 'node:crypto';
import type { Engine } from '../../../core/index.js';
import { isStandardElement, type TagShape, tagShapesOf } from '../../../core/internal.js';
import { labelOf } from '../../shared/companion.js';
import hooks from './hooks.php?raw';
import reader from './reader.php?raw';
import writer from './writer.php?raw';

/** Returns the source of the WordPress plugin for an engine's tags. The source holds only a hash of the secret. */
export function wordpressPlugin(engine: Engine, secret: string): string {
  const tags = tagShapesOf(engine);
  const names = tags.flatMap(({ name, sections }) => [name, ...sections]).map((name) => name.toLowerCase());
  return `<?php
/**
 * Plugin Name: Tagloom
 * Description: Hands the tags that editors type on to Tagloom, and keeps them out of every other answer.
 * Requires PHP: 7.4
 *
 * Written by "tagloom wordpress". Run that again when the tags or TAGLOOM_SECRET change.
 */

namespace Tagloom;

defined( 'ABSPATH' ) || exit;

const SECRET_HASH = '${createHash('sha256').update(secret).digest('hex')}';

const TAGS = [
${tags.map((tag) => `\t'${labelOf(tag)}' => [ ${phpTraits(tag)} ],\n`).join('')}];
const NAMES       = '${anyOf(names)}';
const ANGLE_NAMES = '${anyOf(names.filter((name) => !isStandardElement(name)))}';
const GUARDS      = '${anyOf(tags.filter(({ guard }) => guard).map(labelOf))}';
${[reader, writer, hooks].map((source) => source.replace(/^<\?php/, '')).join('')}`.trimEnd();
}

/** Names are letters, digits, `_`, `-` and `:`, so they need no escaping, in PHP or in a pattern. */
function anyOf(names: string[]): string {
  return [...new Set(names)].join('|') || '(?!)';
}

function phpTraits({ body, guard, needsValue, inAttributes, excerpt, sections }: TagShape): string {
  const flags = { guard, noBody: body === 'none', needsBody: body === 'required', needsValue, inAttributes, excerpt };
  const traits = Object.entries(flags).flatMap(([name, isSet]) => (isSet ? `'${name}' => true` : []));
  if (sections.length > 0) traits.push(`'sections' => [ '${sections.join("', '").toLowerCase()}' ]`);
  return traits.join(', ');
}
