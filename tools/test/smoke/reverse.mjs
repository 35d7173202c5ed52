/** A provider that imports nothing, for the search path. Its digest is the last two bytes, reversed. */
export function OSSL_provider_init() {
  const dispatch = [
    [1, () => []],
    [2, (seen) => void seen.splice(0)],
    [3, (seen, bytes) => void seen.push(...bytes)],
    [4, (seen) => Uint8Array.from(seen.slice(-2).reverse())],
    [6, () => {}],
    [
      8,
      (request) => {
        for (const param of request) if (param.key === 'size' || param.key === 'blocksize') param.data = 2;
      },
    ],
  ];
  const algorithms = [{ names: 'REVERSE', properties: 'provider=reverse', dispatch }];
  return { provctx: {}, dispatch: [[1027, (_, id) => (id === 1 ? { algorithms, noCache: false } : undefined)]] };
}
