import type { Task } from '../async/task.js';
import { isBytes, wipe } from '../bytes/bytes.js';
import { decoderOperation } from '../chain/functions.js';
import type { PassphraseCache } from '../chain/passphrase.js';
import { doesSelection, linksOf } from '../chain/step.js';
import type { StepContexts } from '../chain/step-contexts.js';
import type { Implementation } from '../context/implementation.js';
import type { AbstractObject, DataObject, Found } from '../dispatch/object.js';
import { ProvenderError } from '../errors/error.js';
import { checkLimit } from '../errors/limits.js';
import { quote } from '../errors/wording.js';
import { invalidProvider } from '../provider/guard.js';
import type { FileSession, ReadOptions } from './decode-session.js';
import type { DecoderPlan, DecoderStep, Hints } from './decoder-plan.js';

/** An object, and the decoders that led to it. */
export interface Decoded<T extends AbstractObject = AbstractObject> {
  readonly object: T;
  readonly chain: readonly DecoderStep[];
}

/** What a run works with. */
export interface DecodeJob {
  readonly plan: DecoderPlan;
  readonly session: FileSession;
  readonly passphrase: PassphraseCache;
  readonly contexts: StepContexts;
  /** 0 for anything. */
  readonly selection: number;
  readonly hints: Hints;
  readonly onRepair: ReadOptions['onRepair'];
  /** Sees each object as a decoder gives it, and returns true to take it out of the run. */
  readonly intercept?: ((decoded: Decoded) => boolean) | undefined;
}

function isSound(object: AbstractObject): boolean {
  if (object?.kind === 'name') return typeof object.uri === 'string';
  if (object?.kind !== 'key') return ['data', 'certificate', 'crl'].includes(object?.kind) && isBytes(object.data);
  const hasKey = object.reference !== undefined || (typeof object.params === 'object' && object.params !== null);
  return hasKey && typeof object.dataType === 'string' && ['private', 'public', 'parameters'].includes(object.part);
}

/** What a decoder or store loader returned, as a checked list. */
export function listObjects(found: Found, source: Implementation): readonly AbstractObject[] {
  const objects: readonly AbstractObject[] = Array.isArray(found) ? found : found ? [found] : [];
  if (objects.every(isSound)) return objects;
  const shapes = '{ kind: "data", data } or { kind: "key", dataType, part, params }';
  throw invalidProvider(source.provider.name, `must have ${source.subject} return objects such as ${shapes}`);
}

/** An object with what its step left out. Bytes always get one shape, which keeps the steps that read them quick. */
function completed(
  object: AbstractObject,
  format: string | undefined,
  description: string | undefined,
): AbstractObject {
  if (object.kind !== 'data') return description === object.description ? object : { ...object, description };
  const { kind, data, structure, dataType, headers } = object;
  return { kind, data, format: object.format || format, structure, dataType, headers, description };
}

/** Unwraps one file, depth first, until only keys, certificates and names are left. */
export class DecodeRun {
  readonly job: DecodeJob;
  /** The decoders that led to the latest object or failure. */
  chain: readonly DecoderStep[] = [];
  /** Why the first part that no decoder knew was passed over. */
  passedOver: ProvenderError | undefined;
  readonly #waiting: Decoded[] = [];
  readonly #seen: AbstractObject[] = [];
  #repairsTold = 0;

  /** Takes over the bytes of the input. */
  constructor(job: DecodeJob, input: DataObject) {
    this.job = job;
    this.#seen.push(input);
    this.push({ object: input, chain: [] });
  }

  /** Makes an object the next to be looked at. */
  push(decoded: Decoded): void {
    this.#waiting.push(decoded);
  }

  /** The next finished object. After a failure, another call goes on with the rest of the file. */
  *next(canWait: boolean): Task<Decoded<Exclude<AbstractObject, DataObject>> | undefined> {
    for (let item = this.#waiting.pop(); item; item = this.#waiting.pop()) {
      const { object, chain } = item;
      this.chain = chain;
      if (chain.length > 0 && this.job.intercept?.(item)) continue;
      if (object.kind !== 'data') return { object, chain };
      yield* this.#unwrap(object, chain, canWait);
    }
    return undefined;
  }

  /** Wipes all that passed through. It waits until now because objects may be views of each other. */
  dispose(): void {
    this.#waiting.length = 0;
    for (const object of this.#seen.splice(0)) {
      if (object.kind === 'data') wipe(object.data);
      if (object.kind !== 'key' || !object.params) continue;
      for (const value of Object.values(object.params)) wipe(Array.isArray(object.params) ? value.data : value);
    }
  }

  *#unwrap(object: DataObject, chain: readonly DecoderStep[], canWait: boolean): Task<void> {
    const { plan, session, contexts, passphrase, selection, hints } = this.job;
    const routed = plan.route(object, hints);
    const steps = chain.length === 0 && plan.filters.length > 0 ? plan.filters.concat(routed) : routed;
    for (const step of steps) {
      // A step that has only named the key type would name it again for ever.
      if (object.dataType && step === chain[chain.length - 1]) continue;
      if ((step.isAsync && !canWait) || !doesSelection(step, selection)) continue;
      checkLimit(session.libctx.limits, 'chainLength', chain.length + 1, "the decoder chain's length");
      const input =
        !object.dataType && hints.type && step.is(hints.type) ? { ...object, dataType: hints.type } : object;
      const { spent } = session;
      this.chain = chain.concat(step);
      const found = yield* contexts.call(step, passphrase, (ctx) => {
        session.spent = spent;
        return step.functions.decode(ctx, input, selection, session);
      });
      while (this.#repairsTold < session.repairs.length) this.#tell(this.#repairsTold++);
      if (found !== undefined && found !== null) return this.#accept(listObjects(found, step), step, object);
    }
    this.chain = chain;
    if (!canWait) steps.find((step) => step.isAsync)?.requireSync();
    this.#unclaimed(object, steps);
  }

  #tell(index: number): void {
    this.job.onRepair?.({ ...this.job.session.repairs[index] });
  }

  #accept(objects: readonly AbstractObject[], step: DecoderStep, input: DataObject): void {
    const format = linksOf(step).input === 'any' ? input.format : step.names[0];
    for (let index = objects.length - 1; index >= 0; index--) {
      const given = objects[index];
      const object = completed(given, format, given.description || input.description);
      this.#seen.push(object);
      this.push({ object, chain: this.chain });
    }
  }

  /** Something that ought to be a key is an error. Anything else, such as a certificate request, is passed over. */
  #unclaimed({ data, format, structure, dataType }: DataObject, tried: readonly DecoderStep[]): void {
    const { plan, session } = this.job;
    if (plan.steps.length === 0) {
      const { summary } = session.libctx.explain(decoderOperation, 'DER', session.query);
      throw new ProvenderError('ERR_FETCH_UNSUPPORTED', `there are no decoders to read this with: ${summary}`);
    }
    if (dataType && !plan.steps.some((step) => step.is(dataType))) {
      const message = `no decoder knows the key type ${quote(dataType)}. Load a provider that has it.`;
      throw new ProvenderError('ERR_KEY_TYPE_UNKNOWN', message);
    }
    if (structure && (dataType || tried.some((step) => linksOf(step).structure))) {
      const expected = quote([dataType, structure].filter(Boolean).join(' '));
      throw new ProvenderError('ERR_FORMAT_INVALID', `the input says that it holds ${expected}, but it does not.`);
    }
    const formats = new Set(plan.steps.map((step) => linksOf(step).input));
    const known = [...formats].filter((name) => name && name !== 'any' && name !== 'certificate').join(', ');
    let message = `the input is not a key in any format that the loaded decoders read (${known}).`;
    if (format) message = `the input is not a key in the format ${quote(format)}. The loaded decoders read: ${known}.`;
    if (structure) message = `the input holds ${quote(structure)}, which no loaded decoder reads.`;
    if (data.length === 0) message = 'the input is empty.';
    this.passedOver ??= new ProvenderError('ERR_FORMAT_UNKNOWN', message);
  }
}
