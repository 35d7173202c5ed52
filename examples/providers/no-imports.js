// The numbers are OpenSSL's, from core_dispatch.h.
const [OP_DIGEST, PROVIDER_QUERY_OPERATION] = [1, 1027];
const [NEWCTX, INIT, UPDATE, FINAL, FREECTX, DUPCTX, GET_PARAMS] = [1, 2, 3, 4, 6, 7, 8];

function getParams(request) {
  for (const param of request) if (param.key === 'size' || param.key === 'blocksize') param.data = 1;
}

const xor8 = [
  [NEWCTX, () => ({ sum: 0 })],
  [INIT, (ctx) => void Object.assign(ctx, { sum: 0 })],
  [UPDATE, (ctx, bytes) => void Object.assign(ctx, { sum: bytes.reduce((sum, byte) => sum ^ byte, ctx.sum) })],
  [FINAL, (ctx) => Uint8Array.of(ctx.sum)],
  [FREECTX, () => {}],
  [DUPCTX, (ctx) => ({ ...ctx })],
  [GET_PARAMS, getParams],
];

export function OSSL_provider_init() {
  const algorithms = [{ names: 'XOR8', properties: 'provider=bare', dispatch: xor8 }];
  const query = (_provctx, operationId) => (operationId === OP_DIGEST ? { algorithms } : undefined);
  return { provctx: {}, dispatch: [[PROVIDER_QUERY_OPERATION, query]], minCoreVersion: '0.1.0' };
}
