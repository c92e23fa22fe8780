// Serves the files of one folder to this computer alone.

import { once } from 'node:events';
import fs from 'node:fs/promises';
import http from 'node:http';
import path from 'node:path';

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.bin': 'application/octet-stream',
};

/** Port 0 is any free one. `base` is the path under which the folder appears. */
export async function serve(folder, port, base = '/') {
  const server = http.createServer(async (request, response) => {
    const [pathname] = request.url.split('?');
    const name = pathname.startsWith(base) && (pathname.slice(base.length) || 'index.html');
    try {
      // Only a name from the folder's own list is opened.
      if (!(await fs.readdir(folder)).includes(name)) throw new Error('not found');
      const body = await fs.readFile(path.join(folder, name));
      const type = TYPES[path.extname(name)] ?? 'text/plain; charset=utf-8';
      response.writeHead(200, { 'Content-Type': type, 'Cache-Control': 'no-cache' }).end(body);
    } catch {
      response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found\n');
    }
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}${base}`, server };
}
