import { SmartContent } from 'tagloom/next';
import { engine } from '../../trials/engine';

export const revalidate = 1;

export default function Kept() {
  return <SmartContent as="main" engine={engine} html="[flaky]" keepLastGood />;
}
