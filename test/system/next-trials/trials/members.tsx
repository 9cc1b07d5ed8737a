import { cookies } from 'next/headers';
import type { ReactNode } from 'react';
import { fromComponent } from 'tagloom/next';

class Sessions {
  readonly tokens = ['token-of-a-member'];
}

async function Members({ sessions, children }: { sessions: Sessions; children: ReactNode }) {
  const token = (await cookies()).get('session')?.value ?? '';
  return sessions.tokens.includes(token) ? children : <p>This part is for members.</p>;
}

export const members = fromComponent(Members, { guard: true, display: 'block', inject: { sessions: Sessions } });
