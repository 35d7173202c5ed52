import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';

const TYPES = new Map([
  ['.html', 'text/html'],
  ['.css', 'text/css'],
  ['.js', 'text/javascript'],
  ['.mjs', 'text/javascript'],
]);

/** A folder that is being served. */
export interface Site {
  readonly url: string;
  /** The path of every request so far. */
  readonly requests: readonly string[];
  close(): void;
}

/** Serves the pages, styles and scripts that a folder has now, on loopback. Port 0 is any free port. */
export async function serve(folder: string, port = 0): Promise<Site> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => TYPES.has(extname(name)));
  const files = new Map(names.map((name) => [`/${name.replaceAll(sep, '/')}`, readFileSync(join(folder, name))]));
  const requests: string[] = [];
  const server = createServer(({ url = '/' }, response) => {
    requests.push(url);
    const path = url.replace(/\?.*/, '').replace(/\/$/, '/index.html');
    const body = files.get(path);
    response.writeHead(body ? 200 : 404, { 'content-type': TYPES.get(extname(path)) ?? 'text/plain' }).end(body);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  return { url, requests, close: () => server.close().closeAllConnections() };
}
