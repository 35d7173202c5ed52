import { Decoder, Encoder, Key, KeyManager, type LibCtx, type Method } from '@provender/core';
import { describeError, isRefusal } from '../../failure.js';
import type { AlgorithmUnderTest } from '../algorithm-under-test.js';
import { type Call, caller, outputBytes } from '../caller.js';
import { assert, CannotExercise, Problem, refusalOf, unlessRefused } from '../checker.js';
import { sample } from '../samples.js';

const parts = ['private', 'public', 'parameters'] as const;

/** One way to write a key. */
interface Form {
  readonly key: Key;
  readonly selection: (typeof parts)[number];
  readonly format: string;
  readonly structure: string | undefined;
  readonly passphrase: string | undefined;
  readonly bytes: Uint8Array;
}

/** Returns a query that prefers this encoder or decoder to others that do the same. */
function preferring({ implementation }: Method): string | undefined {
  const provider = implementation.properties.get('provider');
  return provider === undefined ? undefined : `?provider="${provider}"`;
}

function read(call: Call, libctx: LibCtx, form: Form, bytes: Uint8Array, query?: string): Promise<Key> {
  const { key, format, passphrase } = form;
  return call(Key, 'decode', libctx, bytes, { type: key.type, input: format, passphrase, query });
}

/** Encodes a key, with a passphrase if the format needs one. Returns `undefined` if the format cannot hold the key. */
async function write(
  step: Method,
  key: Key,
  wanted: Pick<Form, 'selection' | 'format' | 'structure'>,
): Promise<Form | undefined> {
  const { selection, format: output, structure } = wanted;
  const call = caller(true);
  for (const passphrase of [undefined, 'passphrase']) {
    try {
      const bytes = await call(key, 'encode', { selection, output, structure, passphrase, query: preferring(step) });
      return { ...wanted, key, passphrase, bytes: outputBytes(bytes) };
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
  }
  return undefined;
}

/**
 * Returns the writable forms that involve this encoder or decoder. One that is named for a format, not a key type, is
 * tried with the commonest key types.
 */
async function formsFor(
  { method, keys }: AlgorithmUnderTest<Encoder | Decoder>,
  format: string,
  structure: string | undefined,
): Promise<Form[]> {
  const isForKeys = method.names.some((name) => method.libctx.offers(KeyManager, name).length > 0);
  const forms: Form[] = [];
  for (const type of isForKeys ? [method.name] : ['EC', 'RSA']) {
    const key = await keys.ofType(type);
    for (const selection of key ? parts.filter((part) => method.doesSelection(part)) : []) {
      const form = await write(method, key as Key, { selection, format, structure });
      if (form) forms.push(form);
      // Encrypting a key is slow by design, so only one encrypted form is tried.
      if (form?.passphrase) break;
    }
    if (forms.length > 0) return forms;
  }
  throw new CannotExercise('its behaviour, for want of a key that can be written in its format');
}

async function assertSameKey(form: Form, decoded: Key, what: string): Promise<void> {
  const { key, selection } = form;
  assert(await key.matchesAsync(decoded, selection), `${what} is another key`);
  const hasPrivate = decoded.has('private');
  assert(hasPrivate === (selection === 'private'), `${what} ${hasPrivate ? 'holds the' : 'has no'} private key`);
  decoded.dispose();
}

function readsFormat(libctx: LibCtx, { format, structure }: Form): boolean {
  const same = (a: string | undefined, b: string | undefined): boolean => a?.toLowerCase() === b?.toLowerCase();
  const decoders = libctx.list(Decoder);
  const readsStructure =
    !structure || decoders.some(({ inputStructure }) => !inputStructure || same(inputStructure, structure));
  return readsStructure && decoders.some(({ inputType }) => same(inputType, format));
}

/** Checks an encoder: its output must decode to the same key. */
export async function checkEncoder(underTest: AlgorithmUnderTest<Encoder>): Promise<void> {
  const { method: encoder, checker, reference } = underTest;
  const { outputType, outputStructure, libctx } = encoder;
  if (!outputType) return checker.report('dispatch', 'it has no property "output", so it can join no chain');
  const query = preferring(encoder);
  for (const form of (await checker.check('output', () => formsFor(underTest, outputType, outputStructure))) ?? []) {
    const what = `what it writes for the selection "${form.selection}"`;
    const { bytes } = form;
    await checker.check('output', () => assert(bytes.length > 0, `${what} is empty`));
    if (!readsFormat(libctx, form)) return checker.note('reading its output back, for want of a decoder');
    await checker.check('round-trip', async () =>
      assertSameKey(form, await read(caller(true), libctx, form, bytes, query), what),
    );
    const isStandard = reference
      .offers(Encoder, encoder.name)
      .some(({ properties }) =>
        ['output', 'structure'].every((name) => properties.get(name) === encoder.implementation.properties.get(name)),
      );
    if (!isStandard) continue;
    await checker.check('agreement', async () =>
      assert(
        await unlessRefused(() => read(caller(false), reference, form, bytes)),
        `Provender's own decoders refuse ${what}`,
      ),
    );
  }
}

/** Checks that damaged input gets a coded error, or else decodes to a key, since a format cannot detect all damage. */
async function assertCodedErrorOrKey(decode: () => Promise<Key>, what: string): Promise<boolean> {
  const refusal = await refusalOf(decode);
  const cause = (refusal?.error as Error | undefined)?.cause;
  if (cause instanceof TypeError || cause instanceof RangeError)
    throw new Problem(`${what} makes it crash: ${describeError(refusal?.error)}`);
  return refusal !== undefined;
}

/** Checks a decoder: it must read what the encoders write, and refuse junk without crashing. */
export async function checkDecoder(underTest: AlgorithmUnderTest<Decoder>): Promise<void> {
  const { method: decoder, checker } = underTest;
  const { inputType, inputStructure, libctx } = decoder;
  if (!inputType) return checker.report('dispatch', 'it has no property "input", so it can join no chain');
  const query = preferring(decoder);
  const call = caller(true);
  await checker.check('tampering', async () => {
    for (const junk of [sample(3, 1), sample(301, 2)]) {
      const input = inputType.toLowerCase() === 'any' ? undefined : inputType;
      assert(
        await assertCodedErrorOrKey(() => call(Key, 'decode', libctx, junk, { input, query }), 'random input'),
        'it makes a key of random bytes',
      );
    }
  });
  for (const form of (await checker.check('output', () => formsFor(underTest, inputType, inputStructure))) ?? []) {
    const { bytes } = form;
    const what = `what it reads for the selection "${form.selection}"`;
    for (const [check, handling] of [
      ['round-trip', 'watched'],
      ['views', 'views'],
      ['ownership', 'reused'],
    ] as const) {
      const isSound = await checker.check(check, async () => {
        await assertSameKey(form, await read(caller(true, handling), libctx, form, bytes, query), what);
        return true;
      });
      if (!isSound) return;
      if (form.passphrase) break;
    }
    await checker.check('tampering', () =>
      assertCodedErrorOrKey(() => read(call, libctx, form, bytes.subarray(0, bytes.length >> 1), query), 'half a file'),
    );
  }
}
