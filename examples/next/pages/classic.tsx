import { CMS_URL, field } from '../lib/cms';
import { engine } from '../lib/engine';

export async function getServerSideProps() {
  return { props: { html: await engine.render(await field('home'), { url: CMS_URL, shared: true }) } };
}

export default function Classic({ html }: { html: string }) {
  return <main dangerouslySetInnerHTML={{ __html: html }} />;
}
