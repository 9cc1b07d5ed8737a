import { folder, startTagloom } from './command.js';

/** Starts the built playground in a folder of these files, until the running test ends. */
export async function startPlayground(args = [], files = {}) {
  const cwd = folder(files);
  const command = startTagloom(['playground', '--port', '0', ...args], { cwd });
  const [url] = await command.waitFor(/http:\/\/127\.0\.0\.1:\d+(?=\/)/);
  const post = async (path, body) => {
    const headers = { 'content-type': 'application/json' };
    return (await fetch(url + path, { method: 'POST', headers, body: JSON.stringify(body) })).json();
  };
  return {
    cwd,
    command,
    url,
    project: async () => (await fetch(`${url}/api/project`)).json(),
    render: (draft) => post('/api/render', draft),
    write: (form) => post('/api/write', form),
  };
}
