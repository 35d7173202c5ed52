import { encoderOperation } from '../chain/functions.js';
import { linksOf } from '../chain/step.js';
import type { LibCtx } from '../context/libctx.js';
import { Select } from '../dispatch/key-manager.js';
import { partOf } from '../dispatch/selection.js';
import { ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';
import type { KeyHandle } from '../keydata/key-handle.js';
import { type EncoderPlan, type Goal, planForKeys } from './encoder-plan.js';

/** Says why no chain of encoders reaches a goal, and what would. */
export function noChainError(
  libctx: LibCtx,
  given: EncoderPlan,
  goal: Goal,
  key: { readonly handle: KeyHandle; readonly query: string | undefined } | undefined,
): ProvenderError {
  given
    .chain({ ...goal, canWait: true })
    ?.find((step) => step.isAsync)
    ?.requireSync();
  const type = key?.handle.manager.names[0];
  const part = partOf(goal.selection);
  const what = type ? `the ${part === 'parameters' ? part : `${part} part`} of this ${type} key` : 'this object';
  const target = `${quote(goal.output)}${goal.structure ? ` with the structure ${quote(goal.structure)}` : ''}`;
  if (given.chain({ ...goal, encrypts: false })) {
    const advice = 'Leave out the passphrase and the cipher, or write a private key as PrivateKeyInfo.';
    return new ProvenderError('ERR_UNSUPPORTED', `cannot encrypt ${what} as ${target}.\n  ${advice}`);
  }

  const plan = key ? planForKeys(libctx, key.handle.manager, key.query) : given;
  const reachable = (property: 'output' | 'structure', others: Goal): string =>
    [...new Set(plan.steps.flatMap((step) => linksOf(step)[property] ?? []))]
      .filter((name) => plan.chain({ ...others, [property]: name }))
      .join(', ');
  const plain = { ...goal, encrypts: false, canWait: true };
  const [structures, outputs] = [
    reachable('structure', plain),
    reachable('output', { ...plain, structure: undefined }),
  ];
  let advice = 'No encoder takes it.';
  if (structures) advice = `That output has the structures: ${structures}.`;
  else if (part === 'private' && plan.chain({ ...plain, selection: goal.selection & ~Select.privateKey })) {
    advice = 'That holds only public keys: pass the selection "public".';
  } else if (outputs) advice = `It can be written as: ${outputs}.`;
  else if (type && plan.steps.length === 0) advice = libctx.explain(encoderOperation, type, key?.query).summary;
  return new ProvenderError('ERR_FETCH_UNSUPPORTED', `no chain of encoders writes ${what} as ${target}.\n  ${advice}`);
}
