export type { FormMessages } from './definition/messages.js';
export type { FormDefinition, FormField, FormSettings } from './definition/options.js';
export type { Submission, SubmissionDraft, SubmittedFile } from './storage/submission.js';
export { Submissions } from './storage/submissions.js';
export { webform } from './webform.js';
