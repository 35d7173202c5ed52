import type { Param } from '@provender/core';
import { type AlgorithmDefinition, type DispatchFunction, timingSafeEqual } from '@provender/core/provider';
import type { FipsModule } from '../module.js';
import { type Functions, operationOf } from '../operations.js';
import type { Use } from './rule.js';
import { answerIndicator, Policy, Verdict, withIndicator } from './verdict.js';

/** What the contexts of core's `define` functions hold. */
type Ctx = Pick<Use, 'provider' | 'params' | 'key'> & { readonly purpose?: string };

interface Watch {
  readonly verdict: Verdict;
  /** What a cipher was started with, which its context does not tell. */
  start?: Pick<Use, 'purpose' | 'hasEqualHalves'> | undefined;
}

/** Functions that give a result. */
const FINISHES =
  /^(sign|verify|verifyRecover|digest(Sign|Verify)(Final)?|(en|de)crypt|(en|de)capsulate|derive|final|instantiate)$/;

/** Functions that go on with an operation that has been judged. */
const CONTINUES = /^(update|digest(Sign|Verify)Update|generate|reseed|getSeed)$/;

/**
 * Puts an operation's functions under its rules. The algorithm reads its params first and the rules judge what it has
 * read, so the two cannot disagree. A refused context holds what was refused, so it is judged again before it is used.
 */
export function policeOperation(module: FipsModule, definition: AlgorithmDefinition, own: Functions): Functions {
  const operation = operationOf(definition);
  const policy = new Policy(definition, module.config);
  const isApprovable = definition.properties !== 'fips=no';
  const watches = new WeakMap<Ctx, Watch>();

  const indicating: Functions = {
    ...own,
    gettableCtxParams: () => withIndicator(own.gettableCtxParams?.()),
    getCtxParams(ctx, request) {
      own.getCtxParams?.(ctx, request);
      answerIndicator(request, isApprovable && (watches.get(ctx)?.verdict.isApproved ?? true));
    },
  };
  if (policy.rules.length === 0) return indicating;

  function watchOf(ctx: Ctx): Watch {
    const watch = watches.get(ctx) ?? { verdict: new Verdict(policy) };
    watches.set(ctx, watch);
    return watch;
  }

  /** `last` is the first argument of a call that gives a result. */
  function judge(ctx: Ctx, isLate: boolean, last?: unknown): void {
    const { provider, params, key, purpose = '' } = ctx;
    const { verdict, start } = watchOf(ctx);
    const [length, input] = typeof last === 'number' ? [last] : [undefined, last as Uint8Array | undefined];
    verdict.judge({ provider, params, key, purpose, length, input, ...start }, isLate);
  }

  function setCtxParams(ctx: Ctx, params: readonly Param[]): void {
    own.setCtxParams?.(ctx, watchOf(ctx).verdict.takeSwitches(params));
    judge(ctx, false);
  }

  const starting =
    (init: DispatchFunction, name: string): DispatchFunction =>
    (ctx, ...args) => {
      const watch = watchOf(ctx);
      const rest = args.map((arg) => (Array.isArray(arg) ? watch.verdict.takeSwitches(arg) : arg));
      watch.verdict.restart();
      if (operation === 'cipher') {
        const [key] = args as Uint8Array[];
        const half = key.length >> 1;
        const hasEqualHalves = half > 0 && timingSafeEqual(key.subarray(0, half), key.subarray(half));
        watch.start = { purpose: name.replace('Init', ''), hasEqualHalves };
        judge(ctx, false);
      }
      init(ctx, ...rest);
      judge(ctx, false);
    };

  const finishing =
    (finish: DispatchFunction): DispatchFunction =>
    (ctx, ...args) => {
      const params = args.find(Array.isArray);
      if (params?.length) setCtxParams(ctx, params);
      judge(ctx, true, args[0]);
      return finish(ctx, ...args.map((arg) => (arg === params ? undefined : arg)));
    };

  const continuing =
    (next: DispatchFunction): DispatchFunction =>
    (ctx, ...args) => {
      if (watchOf(ctx).verdict.isPending) judge(ctx, false);
      return next(ctx, ...args);
    };

  const policed: Functions = { ...indicating };
  for (const [name, call] of Object.entries(own)) {
    if (!call) continue;
    if (/^init$|Init$/.test(name)) policed[name] = starting(call, name);
    else if (FINISHES.test(name)) policed[name] = finishing(call);
    else if (CONTINUES.test(name)) policed[name] = continuing(call);
  }
  return {
    ...policed,
    // These take no context, so core is left to go the long way.
    ...(operation === 'cipher' && { encrypt: undefined, decrypt: undefined }),
    compute: undefined,
    setCtxParams,
    settableCtxParams: () => policy.withSwitches(own.settableCtxParams?.()),
    dupctx:
      own.dupctx &&
      ((ctx) => {
        const copy = own.dupctx?.(ctx) as Ctx;
        const { verdict, start } = watchOf(ctx);
        watches.set(copy, { verdict: verdict.copy(), start });
        return copy;
      }),
    reset:
      own.reset &&
      ((ctx) => {
        own.reset?.(ctx);
        watches.delete(ctx);
      }),
  };
}
