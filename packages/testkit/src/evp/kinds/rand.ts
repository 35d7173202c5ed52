import { Rand } from '@provender/core';
import { noBytes } from '../../bytes.js';
import { type CaseKind, knownParams } from '../case-run.js';
import { CaseFailure } from '../outcome.js';

const numbered = [
  ...['Entropy', 'Nonce', 'PersonalisationString', 'ReseedEntropy', 'ReseedAdditionalInput', 'Output'],
  ...['AdditionalInputA', 'AdditionalInputB', 'EntropyPredictionResistanceA', 'EntropyPredictionResistanceB'],
];
const settings = { Cipher: 'cipher', Digest: 'digest' };

/** The DRBG tests of NIST's CAVP: instantiate, perhaps reseed, and generate twice. `TEST-RAND` supplies the entropy. */
export const randKind: CaseKind = {
  directives: [
    ...['DerivationFunction', 'GenerateBits', 'PredictionResistance', 'CtrlInit*', ...Object.keys(settings)],
    ...numbered.map((name) => `${name}.`),
  ],
  passes: ['whole'],
  async run(caseRun, stanza) {
    const rand = await caseRun.fetch(Rand, stanza.head.value);
    const source = await caseRun.libctx.fetchAsync(Rand, 'TEST-RAND', '-fips');
    const descriptors = rand.settableCtxParams();
    const implied = [`use_derivation_function:${stanza.number('DerivationFunction') ?? 0}`, 'mac:HMAC'];
    const params = knownParams(descriptors, [
      ...stanza.controls('CtrlInit'),
      ...implied.filter((option) => descriptors.some(({ key }) => option.startsWith(`${key}:`))),
      ...stanza.options(settings),
    ]);
    const predictionResistance = Boolean(stanza.number('PredictionResistance'));
    const rounds = new Set(stanza.directives.flatMap(({ name }) => name.split('.').slice(1)));
    if (rounds.size === 0) rounds.add('0');

    for (const round of rounds) {
      const bytes = (name: string): Uint8Array | undefined => stanza.bytes(`${name}.${round}`);
      const expected = stanza.required(`Output.${round}`);
      const bits = stanza.number('GenerateBits') ?? 8 * expected.length;
      if (bits % 8 !== 0) throw new CaseFailure('GenerateBits is not a whole number of bytes');
      const parent = caseRun.own(source.newCtx({ strength: 256 }));
      parent.instantiate({}, { test_entropy: bytes('Entropy') ?? noBytes, test_nonce: bytes('Nonce') ?? noBytes });
      const ctx = await caseRun.open('EVP_RAND_CTX_set_params', () => rand.newCtx(params, parent));
      let got = noBytes;
      await caseRun.stage('RAND_ERROR', async () => {
        // The default is an empty string, because without one OpenSSL's generators use their own personalisation
        // string.
        ctx.instantiate({ predictionResistance, input: bytes('PersonalisationString') ?? noBytes });
        if (bytes('ReseedEntropy')) {
          parent.setParams({ test_entropy: bytes('ReseedEntropy') });
          ctx.reseed({ predictionResistance, input: bytes('ReseedAdditionalInput') });
        }
        for (const call of ['A', 'B']) {
          parent.setParams({ test_entropy: bytes(`EntropyPredictionResistance${call}`) });
          got = await ctx.generateAsync(bits / 8, { predictionResistance, input: bytes(`AdditionalInput${call}`) });
        }
      });
      await caseRun.readIndicator(ctx);
      caseRun.compare('RAND_MISMATCH', got, expected);
    }
  },
};
