import type { Command } from './command.js';

const SPELT_AS_THE_FLAG = `hmac_key_check kmac_key_check no_short_mac signature_digest_check hkdf_digest_check
  tls13_kdf_digest_check tls1_prf_digest_check sshkdf_digest_check sskdf_digest_check x963kdf_digest_check
  dsa_sign_disabled tdes_encrypt_disabled rsa_pss_saltlen_check hkdf_key_check kbkdf_key_check tls13_kdf_key_check
  tls1_prf_key_check sshkdf_key_check sskdf_key_check x963kdf_key_check x942kdf_key_check ecdh_cofactor_check`;

/** Each flag that sets a switch of fips_config(5), the switch, and its value. */
export const checkFlags: readonly (readonly [flag: string, check: string, isOn: boolean])[] = [
  ['no_conditional_errors', 'conditional-errors', false],
  ['no_security_checks', 'security-checks', false],
  ['no_pbkdf2_lower_bound_check', 'pbkdf2-lower-bound-check', false],
  ['ems_check', 'tls1-prf-ems-check', true],
  ['no_drbg_truncated_digests', 'drbg-no-trunc-md', true],
  ['rsa_pkcs15_padding_disabled', 'rsa-pkcs15-pad-disabled', true],
  ['rsa_sign_x931_disabled', 'rsa-sign-x931-pad-disabled', true],
  ...SPELT_AS_THE_FLAG.split(/\s+/).map((flag) => [flag, flag.replaceAll('_', '-'), true] as const),
];

export const fipsinstallCommand: Command = {
  summary: "Run the FIPS-like module's self-tests, and write or verify its config section",
  flags: {
    'module FILE': "The module, by default the installed package's",
    'out FILE': 'Write the section to this file, not standard output',
    verify: 'Verify the section in -in',
    'in FILE': 'The file to verify',
    'config FILE': 'Only check that this config loads the module',
    'section_name NAME': "The section's name, by default fips_sect",
    'provider_name NAME': "The provider's name for -config, by default fips",
    'mac_name NAME': 'The MAC, which must be HMAC',
    'macopt KEY:VALUE': "The MAC's key or hexkey; its digest must be SHA256",
    noout: 'Do not log the self-tests',
    quiet: 'Print no messages at all',
    'corrupt_desc NAME': 'Corrupt the self-tests of this name',
    'corrupt_type TYPE': 'Corrupt the self-tests of this type',
    self_test_onload: 'Run self-tests in every process, which is the default',
    pedantic: 'Turn every check on',
    ...Object.fromEntries(checkFlags.map(([flag, check, isOn]) => [flag, `Write ${check} = ${Number(isOn)}`])),
  },
  lacks: { self_test_oninstall: 'the self-tests run in every process' },
  load: async () => (await import('../commands/fipsinstall.js')).fipsinstall,
};
