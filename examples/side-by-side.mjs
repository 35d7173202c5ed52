// A FIPS context and an ordinary one in one process, and one fetch that opts out of the FIPS default.
import { Digest, isProvenderError, LibCtx } from '@provender/core';

function show(title, libctx, name, query) {
  try {
    console.log(`${title}: ${name} comes from ${Digest.fetch(libctx, name, query).provider.name}`);
  } catch (error) {
    if (!isProvenderError(error)) throw error;
    console.log(`${title}: ${error.code}: ${error.message}`);
  }
}

const ordinary = new LibCtx();
await ordinary.load('default');

try {
  ordinary.setDefaultProperties('fips=yes');
} catch (error) {
  console.log(`without the provider: ${error.code}: ${error.message}`);
}

const strict = new LibCtx();
await strict.load('fips');
await strict.load('default');
strict.setDefaultProperties('fips=yes');

show('ordinary', ordinary, 'SHA256');
show('ordinary', ordinary, 'MD5');
show('strict', strict, 'SHA256');
show('strict', strict, 'MD5');
show('strict, with -fips', strict, 'MD5', '-fips');

strict.dispose();
ordinary.dispose();
