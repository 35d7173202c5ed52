import type { Catalog, Command } from './command.js';
import { cipherCommands, digestCommands } from './other-names.js';

/** A command is imported only when it is needed, to keep start-up short. In alphabetical order. */
const loaders: Readonly<Record<string, () => Promise<Command>>> = {
  asn1parse: async () => (await import('./asn1parse.js')).asn1parse,
  base64: async () => (await import('./enc.js')).base64,
  completion: async () => (await import('./completion.js')).completion,
  crl2pkcs7: async () => (await import('./pkcs7.js')).crl2pkcs7,
  dgst: async () => (await import('./dgst.js')).dgst,
  dhparam: async () => (await import('./dhparam.js')).dhparam,
  dsa: async () => (await import('./dsa.js')).dsa,
  dsaparam: async () => (await import('./dsa.js')).dsaparam,
  ec: async () => (await import('./ec.js')).ec,
  ecparam: async () => (await import('./ecparam.js')).ecparam,
  enc: async () => (await import('./enc.js')).enc,
  explain: async () => (await import('./explain.js')).explain,
  fipsinstall: async () => (await import('./fipsinstall.js')).fipsinstall,
  gendsa: async () => (await import('./dsa.js')).gendsa,
  genpkey: async () => (await import('./genpkey.js')).genpkey,
  genrsa: async () => (await import('./genrsa.js')).genrsa,
  help: async () => (await import('./help.js')).help,
  inspect: async () => (await import('./inspect.js')).inspect,
  kdf: async () => (await import('./kdf.js')).kdf,
  list: async () => (await import('./list.js')).list,
  mac: async () => (await import('./mac.js')).mac,
  passwd: async () => (await import('./passwd/index.js')).passwd,
  pkcs12: async () => (await import('./pkcs12/index.js')).pkcs12,
  pkcs7: async () => (await import('./pkcs7.js')).pkcs7,
  pkcs8: async () => (await import('./pkcs8.js')).pkcs8,
  pkey: async () => (await import('./pkey.js')).pkey,
  pkeyparam: async () => (await import('./pkeyparam.js')).pkeyparam,
  pkeyutl: async () => (await import('./pkeyutl.js')).pkeyutl,
  prime: async () => (await import('./prime.js')).prime,
  rand: async () => (await import('./rand.js')).rand,
  req: async () => (await import('./req/index.js')).req,
  rsa: async () => (await import('./rsa.js')).rsa,
  rsautl: async () => (await import('./rsautl.js')).rsautl,
  speed: async () => (await import('./speed/index.js')).speed,
  storeutl: async () => (await import('./storeutl.js')).storeutl,
  version: async () => (await import('./version.js')).version,
  x509: async () => (await import('./x509/index.js')).x509,
};

export const catalog: Catalog = {
  names: Object.keys(loaders),
  async find(name) {
    if (digestCommands.includes(name)) return { command: await loaders.dgst(), algorithm: name };
    if (cipherCommands.includes(name)) return { command: await loaders.enc(), algorithm: name };
    return Object.hasOwn(loaders, name) ? { command: await loaders[name]() } : undefined;
  },
  all: () => Promise.all(Object.entries(loaders).map(async ([name, load]) => [name, await load()])),
};
