import Link from 'next/link';
import { connection } from 'next/server';
import { Suspense } from 'react';
import { SmartContent } from 'tagloom/next';
import { engine } from './engine';

// Fetch this from your CMS.
const field = `<h1>The garden</h1>
<p>Seedlings promised so far: [counter start=3]</p>
<p>Tomorrow: [forecast]</p>
<p>Go back to <a href="/">the front page</a>.</p>`;

async function Article() {
  await connection();
  return <SmartContent as="main" engine={engine} html={field} components={{ a: Link }} defer={100} />;
}

export default function Page() {
  return (
    <Suspense>
      <Article />
    </Suspense>
  );
}
