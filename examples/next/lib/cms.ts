export const CMS_URL = process.env.CMS_URL ?? 'http://127.0.0.1:4000';

export async function field(name: string): Promise<string> {
  const response = await fetch(`${CMS_URL}/fields`);
  return (await response.json())[name];
}
