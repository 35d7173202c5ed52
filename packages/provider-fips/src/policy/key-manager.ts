import { findParam, makeParam, type Param } from '@provender/core';
import { type AlgorithmDefinition, Select } from '@provender/core/provider';
import type { FipsModule } from '../module.js';
import type { Functions } from '../operations.js';
import { pairwiseTest } from '../self-tests/pairwise.js';
import { ApprovalState, answerIndicator, Policy, withIndicator } from './approval.js';
import type { Use } from './rule.js';

/** What the generation of core's `defineKeyManager` holds. */
type Generation = Pick<Use, 'provider' | 'params' | 'template'> & { readonly selection: number };

/** As in OpenSSL's module, new domains are by default made in an approved way. */
function withApprovedMethod(type: string, params: readonly Param[]): readonly Param[] {
  if ((type !== 'DH' && type !== 'DHX') || (findParam(params, 'type')?.data ?? 'default') !== 'default') return params;
  const own = type === 'DHX' ? 'fips186_4' : findParam(params, 'safeprime-generator') ? 'generator' : 'group';
  return [...params, makeParam('type', own)];
}

/** Puts a key manager's generation and checks under its rules, and releases no new pair before its pairwise test. */
export function policeKeyManager(module: FipsModule, definition: AlgorithmDefinition, own: Functions): Functions {
  const [type] = definition.names;
  const policy = new Policy(definition, module.config);
  const approvals = new WeakMap<Generation, ApprovalState>();
  const generating: Functions = {
    genSettableParams: () => policy.withSwitches(own.genSettableParams?.()),
    genInit(provctx, selection, params: readonly Param[] = []) {
      const approval = new ApprovalState(policy);
      const rest = withApprovedMethod(type, approval.takeSwitches(params));
      const generation = own.genInit?.(provctx, selection, rest) as Generation;
      approvals.set(generation, approval);
      return generation;
    },
    gen(generation: Generation) {
      const { provider, params, template, selection } = generation;
      const approval = approvals.get(generation) as ApprovalState;
      const use = { provider, params, template, purpose: 'generate' };
      approval.judge(use, true);
      const wasApproved = approval.isApproved;
      const key = own.gen?.(generation) as object;
      try {
        approval.judge({ ...use, key }, true);
        const test = selection & Select.keypair ? pairwiseTest(module.libctx, type, key) : undefined;
        if (test) module.runner.run(...test, module.config.checks['conditional-errors']);
      } catch (error) {
        own.free?.(key);
        throw error;
      }
      module.generated.set(key, wasApproved && approval.isApproved);
      return key;
    },
  };
  return {
    ...own,
    ...(own.gen && generating),
    validate:
      own.validate &&
      ((key, selection, checkType) => {
        new ApprovalState(policy).judge({ provider: module.provider, params: {}, key, purpose: 'validate' }, true);
        return own.validate?.(key, selection, checkType);
      }),
    gettableParams: () => withIndicator(own.gettableParams?.()),
    getParams(key, request) {
      own.getParams?.(key, request);
      const isApproved = module.generated.get(key);
      if (isApproved !== undefined) answerIndicator(request, isApproved);
    },
  };
}
