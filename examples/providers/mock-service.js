// Stands in for a key management service. It has no authentication, so it listens on loopback only.
import { generateKeyPairSync, randomUUID, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

/** Starts a service that makes Ed25519 keys and signs with them. */
export async function startMockService() {
  const keys = new Map();

  function answer(path, { id, message }) {
    if (path === '/generate') {
      id = randomUUID();
      keys.set(id, generateKeyPairSync('ed25519'));
    }
    const { privateKey, publicKey } = keys.get(id);
    if (path === '/sign')
      return { signature: sign(null, Buffer.from(message, 'base64'), privateKey).toString('base64') };
    return { id, pub: publicKey.export({ format: 'jwk' }).x };
  }

  const server = createServer(async (request, response) => {
    try {
      response.end(JSON.stringify(answer(request.url, await json(request))));
    } catch {
      response.writeHead(400).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
