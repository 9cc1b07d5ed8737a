import { SmartContent } from 'tagloom/next';
import { engine } from '../../trials/engine';

export default function Live() {
  return <SmartContent as="main" engine={engine} html="[live]" />;
}
