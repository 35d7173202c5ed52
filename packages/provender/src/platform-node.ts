export { OSSL_provider_init as platformProvider } from '@provender/provider-node';

interface DenoGlobals {
  readonly Deno?: { permissions: { querySync(request: { name: 'env'; variable: string }): { state: string } } };
}

/** Returns the path in `PROVENDER_CONF`, or `undefined` if the variable is unset or empty. */
export function operatorConfigPath(): string | undefined {
  // Deno throws when a program reads a variable without permission, even one that is not set.
  const permission = (globalThis as DenoGlobals).Deno?.permissions.querySync({
    name: 'env',
    variable: 'PROVENDER_CONF',
  });
  return permission && permission.state !== 'granted' ? undefined : process.env.PROVENDER_CONF || undefined;
}
