import { Key, KeyManager, paramsFromText } from '@provender/core';
import { noBytes } from '../../bytes.js';
import { type CaseKind, knownParams } from '../case-run.js';
import { isKeyUnsupported } from '../keys.js';
import { Skip, StageError } from '../outcome.js';

/** The cases that begin with `PrivPubKeyPair = PRIVATE:PUBLIC`. */
export const keyPairKind: CaseKind = {
  directives: [],
  passes: ['whole'],
  async run({ keys }, stanza) {
    const [privateName, publicName] = stanza.head.value.split(':');
    const [privateKey, publicKey] = [keys.get('private', privateName), keys.get('public', publicName)];
    if (!privateKey.is(publicKey.type)) {
      throw new StageError(['KEYPAIR_TYPE_MISMATCH'], `one key is ${privateKey.type} and the other ${publicKey.type}`);
    }
    if (!(await privateKey.matchesAsync(publicKey)))
      throw new StageError(['KEYPAIR_MISMATCH'], 'the keys do not match');
  },
};

/** The cases that begin with `KeyGen = TYPE`. */
export const keyGenKind: CaseKind = {
  directives: ['KeyName', 'KeyParam', 'Ctrl*', 'CtrlOut*'],
  passes: ['whole'],
  async run(caseRun, stanza) {
    const { libctx, keys, query } = caseRun;
    const type = stanza.head.value;
    const manager = await caseRun.fetch(KeyManager, type);
    const template = stanza.text('KeyParam') === undefined ? undefined : keys.get('public', stanza.text('KeyParam'));
    const key = await caseRun
      .stage(['KEYGEN_GENERATE_ERROR', 'PKEY_CTRL_ERROR'], () => {
        const params = knownParams(manager.generationParams(), stanza.controls());
        return template ? template.generateAsync(params) : Key.generateAsync(libctx, type, params, query);
      })
      .catch((error) => {
        const namesCurve = stanza.controls().some((option) => /^(group|ec_paramgen_curve):/.test(option));
        throw namesCurve && !stanza.text('Result') && isKeyUnsupported(error.cause) ? new Skip(error.message) : error;
      });
    const name = stanza.text('KeyName');
    if (name === undefined) caseRun.own(key);
    else keys.set('private', name, key);

    const expected = paramsFromText(manager.importParams(), stanza.controls('CtrlOut'));
    const exported = expected.length > 0 ? await key.exportAsync() : {};
    for (const { key: part, data } of expected) {
      const got = exported[part];
      if (typeof data === 'object') caseRun.compare('KEYGEN_MISMATCH', typeof got === 'object' ? got : noBytes, data);
      else if (String(got) !== String(data)) throw new StageError(['KEYGEN_MISMATCH'], `"${part}" is not as expected`);
    }
  },
};
