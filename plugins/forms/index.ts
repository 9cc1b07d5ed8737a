export type { Submission, SubmissionDraft, SubmittedFile } from './storage/submission.js';
export { Submissions } from './storage/submissions.js';
