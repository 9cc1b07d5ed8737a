import { createEngine, html } from 'tagloom';
import { fromComponent } from 'tagloom/next';
import { Counter } from '../../components/counter';

async function Forecast() {
  await new Promise((resolve) => setTimeout(resolve, 2000)); // Stands for a slow service.
  return <strong>mild, with showers</strong>;
}

export const engine = createEngine({
  syntaxes: ['bracket'],
  plugins: {
    counter: fromComponent(Counter, { body: 'none', attrs: { start: { type: 'integer', default: 0 } } }),
    forecast: fromComponent(Forecast, { body: 'none', placeholder: () => html`<i>Looking at the sky…</i>` }),
  },
});
