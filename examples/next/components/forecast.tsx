import { CMS_URL } from '../lib/cms';

export async function Forecast({ day }: { day: string }) {
  const response = await fetch(`${CMS_URL}/forecast?day=${day}`, { cache: 'no-store' });
  return <strong>{await response.text()}</strong>;
}
