import catalogue from './client/catalogue.js?raw';
import dom from './client/dom.js?raw';
import draft from './client/draft.js?raw';
import editorStyle from './client/editor.css?raw';
import editor from './client/editor.js?raw';
import fields from './client/fields.js?raw';
import form from './client/form.js?raw';
import frameDocument from './client/frame.html?raw';
import frame from './client/frame.js?raw';
import icon from './client/icon.svg?raw';
import page from './client/index.html?raw';
import layoutStyle from './client/layout.css?raw';
import main from './client/main.js?raw';
import paint from './client/paint.js?raw';
import panelsStyle from './client/panels.css?raw';
import preview from './client/preview.js?raw';
import report from './client/report.js?raw';
import themeStyle from './client/theme.css?raw';

interface Asset {
  type: string;
  text: string;
  /** Returns the Content-Security-Policy. `pluginFiles` lists the URLs of the folders that hold plugins' assets. */
  policy?(pluginFiles: string): string;
}

/**
 * The preview frame's document. Its scripts run in an opaque origin, so they can't read the playground or call its API.
 */
function frameAsset(remote: string): Asset {
  return {
    type: 'text/html',
    text: `${frameDocument}<script>${frame}</script>`,
    policy: (pluginFiles) =>
      `sandbox allow-scripts; frame-ancestors 'self'; default-src 'unsafe-inline' data: blob: ${remote} ${pluginFiles}`,
  };
}

const scripts = { catalogue, dom, draft, editor, fields, form, main, paint, preview, report };

/** The playground's static files, by URL path. */
export const ASSETS = new Map<string, Asset>([
  ['/', { type: 'text/html', text: page }],
  ['/frame', frameAsset('')],
  ['/frame?remote', frameAsset('https:')],
  ['/icon.svg', { type: 'image/svg+xml', text: icon }],
  ['/style.css', { type: 'text/css', text: themeStyle + layoutStyle + panelsStyle + editorStyle }],
  ...Object.entries(scripts).map(([name, text]): [string, Asset] => [`/${name}.js`, { type: 'text/javascript', text }]),
]);
