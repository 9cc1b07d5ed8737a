import { headers } from 'next/headers';
import Link from 'next/link';
import { SmartContent } from 'tagloom/next';
import { CMS_URL } from '../../../lib/cms';
import { engine } from '../../../trials/engine';

export default async function Trial({ params }: { params: Promise<{ name: string }> }) {
  const response = await fetch(`${CMS_URL}/trial/${(await params).name}`, { cache: 'no-store' });
  const nonce = (await headers()).get('x-nonce') ?? undefined;
  return (
    <SmartContent
      as="main"
      engine={engine}
      html={await response.text()}
      nonce={nonce}
      components={{ a: Link }}
      defer={50}
    />
  );
}
