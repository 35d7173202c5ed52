import { findParam, makeParam, type Param } from '@provender/core';
import { type AlgorithmDefinition, Select } from '@provender/core/provider';
import type { FipsModule } from '../module.js';
import type { Functions } from '../operations.js';
import { pairwiseTest } from '../self-tests/pairwise.js';
import type { Use } from './rule.js';
import { answerIndicator, Policy, Verdict, withIndicator } from './verdict.js';

/** What the generation of core's `defineKeyManager` holds. */
type Generation = Pick<Use, 'provider' | 'params' | 'template'> & { readonly selection: number };

/** As in OpenSSL's module, new domains are by default made in an approved way. */
function withApprovedMethod(type: string, params: readonly Param[]): readonly Param[] {
  if ((type !== 'DH' && type !== 'DHX') || (findParam(params, 'type')?.data ?? 'default') !== 'default') return params;
  const own = type === 'DHX' ? 'fips186_4' : findParam(params, 'safeprime-generator') ? 'generator' : 'group';
  return [...params, makeParam('type', own)];
}

/** Puts a key manager's generation under its rules, and lets no new pair out before its pairwise test. */
export function policeGeneration(module: FipsModule, definition: AlgorithmDefinition, own: Functions): Functions {
  const [type] = definition.names;
  const policy = new Policy(definition, module.config);
  const verdicts = new WeakMap<Generation, Verdict>();
  return {
    ...own,
    genSettableParams: () => policy.withSwitches(own.genSettableParams?.()),
    genInit(provctx, selection, params: readonly Param[] = []) {
      const verdict = new Verdict(policy);
      const rest = withApprovedMethod(type, verdict.takeSwitches(params));
      const generation = own.genInit?.(provctx, selection, rest) as Generation;
      verdicts.set(generation, verdict);
      return generation;
    },
    gen(generation: Generation) {
      const { provider, params, template, selection } = generation;
      const verdict = verdicts.get(generation) as Verdict;
      const use = { provider, params, template, purpose: 'generate' };
      verdict.judge(use, true);
      const wasApproved = verdict.isApproved;
      const key = own.gen?.(generation) as object;
      try {
        verdict.judge({ ...use, key }, true);
        const test = selection & Select.keypair ? pairwiseTest(module.libctx, type, key) : undefined;
        if (test) module.runner.run(...test, module.config.checks['conditional-errors']);
      } catch (error) {
        own.free?.(key);
        throw error;
      }
      module.generated.set(key, wasApproved && verdict.isApproved);
      return key;
    },
    gettableParams: () => withIndicator(own.gettableParams?.()),
    getParams(key, request) {
      own.getParams?.(key, request);
      const isApproved = module.generated.get(key);
      if (isApproved !== undefined) answerIndicator(request, isApproved);
    },
  };
}
