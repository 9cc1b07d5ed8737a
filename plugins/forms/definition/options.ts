import type { AttrSpec } from '../../../core/index.js';
import type { Submission } from '../storage/submission.js';
import type { FormMessages } from './messages.js';

/** One field of a form. */
export interface FormField {
  type: AttrSpec['type'] | 'email' | 'text' | 'file';
  /** By default, made from the field's name. */
  label?: string;
  /** A hint under the label. */
  description?: string;
  required?: boolean;
  /** Shown at first, and stored if the field is left empty. */
  default?: unknown;
  /** Bounds a number, the length of a text, the items of a list, or the count of files. */
  min?: number;
  max?: number;
  /** The allowed values, or items of a list. */
  oneOf?: readonly (string | number)[];
  /** A value of `oneOf` -> what the visitor reads. */
  labels?: Readonly<Record<string, string>>;
  /** The HTML attribute, such as `name` or `tel`. */
  autocomplete?: string;
  /** The size of one file, or of a field's text. */
  maxBytes?: number;
  /** For files: `application/pdf`, `image/*` or `.docx`. */
  accept?: readonly string[];
  multiple?: boolean;
}

/** What a form may set for itself, or `webform` for all its forms. */
export interface FormSettings {
  /** Called once a submission is safely stored. */
  onSubmit?(submission: Submission): unknown;
  /** A template for the pages that answer a post, with `{{ content }}` and `{{ title }}`. */
  layout?: string;
  messages?: Partial<FormMessages>;
  /** The size of a whole request. By default, what the fields add up to. */
  maxBytes?: number;
  /** The values and files in one request. By default, 100 more than the fields need. */
  maxParts?: number;
  /** Milliseconds without a byte from the visitor. */
  idleTimeout?: number;
  /** Posts a minute from one client. */
  rateLimit?: number | false;
  /** The site's own origins, if a proxy hides them: `https://example.com`. */
  origins?: readonly string[];
}

export interface FormDefinition extends FormSettings {
  fields: Readonly<Record<string, FormField>>;
}
