#!/usr/bin/env node
// Start-up is mostly the parsing of a bundle, so this picks the smallest that can run the command line: see bundle.ts.
const words = process.argv.slice(2);
const [command = 'help'] = words;
const mayBeQuick = /^(dgst|md5|sha[\d-]+)$/.test(command) && words.length <= 3;
const needsAll =
  /^(completion|crl2pkcs7|dhparam|dsa|dsaparam|gendsa|inspect|passwd|pkcs7|prime|req|rsautl|x509|-*h(elp)?)$/.test(
    command,
  ) ||
  words.some(
    (word) => (command === 'list' && /^--?options/.test(word)) || (command === 'storeutl' && /^--?text$/.test(word)),
  );

if (command === 'help' && words.length <= 1) require('../dist/bundle/help.cjs');
else if (!(mayBeQuick && require('../dist/bundle/quick-digest.cjs').quickDigest(words)))
  require(needsAll ? '../dist/bundle/executable.cjs' : '../dist/bundle/common.cjs');
