import { setTimeout as pause } from 'node:timers/promises';
import { raw } from 'tagloom';

/** Starts the tags in its body only after a wait. */
export const slow = ({ attrs, body }) => pause(Number(attrs.ms ?? 3), [body]);

/** Like `slow`, and also turns their output into a string. */
export const flat = ({ body }) => pause(3).then(async () => raw(String(await body.render())));
