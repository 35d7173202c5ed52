import type { Awaitable } from '../async/awaitable.js';
import type { Param } from '../params/param.js';
import type { Roles } from './roles.js';
import type { FunctionIds } from './table.js';

/** Advanced: what core needs to know to fetch one kind of algorithm. Applications may describe their own operations. */
export interface Operation<Functions = unknown> {
  /** The number that providers are queried with. */
  readonly id: number;
  /** What messages call it. */
  readonly name: string;
  /** What its functions' names begin with in C, such as `DIGEST`. */
  readonly prefix?: string;
  readonly ids: FunctionIds<Functions>;
  /** What each function does, where its name does not say so. */
  readonly roles?: Roles;
  /** Returns the name of a function that a table needs and lacks, if there is one. */
  missing?(functions: Partial<Functions>): string | undefined;
}

/** Lists the params that something takes or answers. Core calls it once, with no operation context. */
export type DescribeCtxParams = (ctx: undefined, provctx: unknown) => readonly Param[];

/** The functions that describe an algorithm itself. They answer at once, even with `async=yes`. */
export interface AlgorithmParamFunctions {
  getParams?(request: Param[]): void;
  gettableParams?(provctx: unknown): readonly Param[];
}

/** The functions that every kind of operation context has. */
export interface CtxFunctions<Ctx = unknown> {
  /** Core may call this after the provider's teardown, so that secrets are still wiped. */
  freectx(ctx: Ctx): Awaitable<void>;
  dupctx?(ctx: Ctx): Awaitable<Ctx>;
  setCtxParams?(ctx: Ctx, params: readonly Param[]): Awaitable<void>;
  getCtxParams?(ctx: Ctx, request: Param[]): Awaitable<void>;
  settableCtxParams?: DescribeCtxParams;
  gettableCtxParams?: DescribeCtxParams;
}

/** The first of the names that a table lacks. */
export function lacks<Functions>(functions: Functions, ...names: (keyof Functions & string)[]): string | undefined {
  return names.find((name) => !functions[name]);
}

/** The first of the names that a table lacks, if it has any of them. */
export function allOrNone<Functions>(functions: Functions, ...names: (keyof Functions & string)[]): string | undefined {
  return names.some((name) => functions[name]) ? lacks(functions, ...names) : undefined;
}
