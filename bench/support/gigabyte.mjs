// Sends 1 GB through a stream, in a process that has loaded nothing but the engine. Usage: gigabyte.mjs closed|unclosed
import { createEngine, html } from 'tagloom';
import { streamThrough } from './race.mjs';

const MAX_RESIDENT_MB = 150;

// An opener that is never closed holds `limits.bodyBytes` of the stream, and one in each chunk does so throughout.
const leavesOpen = process.argv[2] === 'unclosed';
const unit = '<div class="card"><p>Some words of an article, with a <a href="/x">link</a>.</p></div>\n'.repeat(40);
const chunk = Buffer.from(`${unit}<one a="1">${unit}<box>body</box>${unit}${leavesOpen ? '<box>' : ''}`.repeat(6));

function* chunks() {
  for (let sent = 0; sent < 1e9; sent += chunk.length) yield Buffer.from(chunk);
}

const box = ({ body }) => html`<b>${body}</b>`;
const engine = createEngine({
  plugins: {
    box,
    block: { display: 'block', render: box },
    members: { guard: true, render: box },
    one: { body: 'none', inAttributes: true, render: () => 1 },
  },
  syntaxes: ['angle', 'bracket', 'comment'],
  onDiagnostic() {},
});
await streamThrough(engine.stream(), chunks(), () => {});
const resident = process.resourceUsage().maxRSS / 1000;
const stream = `A stream of 1 GB${leavesOpen ? ' with unclosed openers' : ''}`;
console.log(`${stream} took ${resident.toFixed(0)} MB of resident memory.`);
if (resident > MAX_RESIDENT_MB) process.exitCode = 1;
