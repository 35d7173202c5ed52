#!/usr/bin/env node
const words = process.argv.slice(2);
const mayBeQuick = /^(dgst|md5|sha[\d-]+)$/.test(words[0]) && words.length <= 3;
if (!(mayBeQuick && require('../dist/bundle/quick-digest.cjs').quickDigest(words)))
  require('../dist/bundle/executable.cjs');
