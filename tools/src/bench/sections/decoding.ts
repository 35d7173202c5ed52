import crypto from 'node:crypto';
import forge from 'node-forge';
import { createLibCtx, Key } from 'provender';
import { contender, type Row } from '../row.js';
import { sampleKey } from '../workloads/sample-keys.js';

/** Node.js 20 decodes keys over ten times as slowly as Node.js 24 does. */
const limit = process.versions.node.startsWith('20.') ? 0.1 : 1;

function privatePart(key: string | Buffer): string | undefined {
  return crypto.createPrivateKey(key).export({ format: 'jwk' }).d;
}

export const decodingRows: readonly Row[] = (['RSA-2048', 'P-256', 'Ed25519'] as const).map((type) => ({
  section: 'decoding',
  group: 'PKCS#8',
  name: `${type} from PKCS#8 PEM`,
  limit,
  async prepare() {
    const { pem } = sampleKey(type);
    const libctx = createLibCtx();
    const byForge = contender(
      'node-forge',
      () => forge.pki.privateKeyFromPem(pem),
      (key) => privatePart(forge.pki.privateKeyToPem(key)),
    );
    return {
      ours: contender(
        'ours',
        () => Key.decode(libctx, pem),
        (key) => privatePart(Buffer.from(key.encode())),
      ),
      peers: [
        contender(
          'node:crypto',
          () => crypto.createPrivateKey(pem),
          (key) => key.export({ format: 'jwk' }).d,
        ),
      ],
      others: type === 'RSA-2048' ? [byForge] : [],
    };
  },
}));
