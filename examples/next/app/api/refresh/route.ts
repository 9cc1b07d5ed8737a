import { revalidatePath } from 'next/cache';
import { Cache } from 'tagloom/services';

export async function POST(request: Request) {
  const secret = process.env.REFRESH_SECRET;
  if (!secret || request.headers.get('authorization') !== `Bearer ${secret}`) {
    return new Response('Unauthorized', { status: 401 });
  }
  await new Cache().invalidate('rssreader');
  revalidatePath('/news');
  return new Response(null, { status: 204 });
}
