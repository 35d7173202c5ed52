import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isProvenderError, parseConfig } from '@provender/core';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { hasOpenssl, scratchFolder } from '../../../tools/src/testing/outside.js';
import { errorOf } from './providers.js';

const folder = scratchFolder().replaceAll('\\', '/');
const environment = { WHO: 'me' };
const parse = (text, options = {}) => parseConfig(text, { environment, onWarning() {}, ...options });
const dump = (config) =>
  config.sectionNames().map((name) => [name, config.section(name).map(({ name: key, value }) => [key, value])]);

function write(name, text) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
  return `${folder}/${name}`;
}

write('one.cnf', 'included = yes\n');
write('opens.cnf', '[ opened ]\n');
write('conf.d/a.CNF', `a = 1\n.include ${folder}/other.d\n`);
write('conf.d/b.conf', 'b = 2\n');
write('conf.d/c.txt', 'a = wrong\n');
write('conf.d/sub.cnf/d.cnf', 'a = wrong\n');
write('other.d/e.cnf', 'a = wrong\n');

/** Each config sets `v` in the default section. */
const values = [
  ['v =  two  words \t# comment', 'two  words'],
  ['v = first\nv = last', 'last'],
  ['v = " kept # $x " \'a"b\' `c`', ' kept # $x  a"b c'],
  ['v = "a\\nb" a\\tb \\# \\$x \\\\', 'anb a\tb # $x \\'],
  ['v = "never closed # here', 'never closed # here'],
  ['v = a \\\n  b\\\nc', 'a   bc'],
  ['v = a\\\\\nw = b', 'a\\'],
  ['v = a\n# comment \\\nv = b', 'a'],
  ['v = a\\', 'a'],
  ['v = a;b=c', 'a;b=c'],
  ['x = 1\nv = $x.$(x)$\u007bx}y', '1.11y'],
  ['x = 1\n[s]\ny = $x$x\n[default]\nv = $s::y/$(s::x)/$(none::x)', '11/1/1'],
  ['s::x = 1\n[t]\ndefault::v = $s::x', '1'],
  ['[ two words ] ignored\nx = 1\n[default]\nv = x', 'x'],
  ['WHO = no\nUNSET = fallback\nv = $ENV::WHO $ENV::UNSET', 'me fallback'],
  ['ENV::WHO = file\nv = $ENV::WHO', 'file'],
  ['x = \\$y\nv = $x', '$y'],
  ['.pragma dollarid:on\na$b = 1\nv = $x$(a$b)', '$x1'],
  ['.pragma = unknown : thing\nv = 1', '1'],
  ['__proto__ = 1\n[__proto__]\nconstructor = 2\n[default]\nv = $__proto__$__proto__::constructor', '12'],
  [`.include ${folder}/one.cnf\nv = $included`, 'yes'],
  [`dir = ${folder}\n.include = $dir/opens.cnf\nx = 1\ndefault::v = $opened::x`, '1'],
  [`.pragma includedir:${folder}\n.pragma abspath:true\n.include one.cnf\nv = $included`, 'yes'],
  [`.include ${folder}/conf.d\nv = $a$b`, '12'],
  [`.include ${folder}/missing.cnf\nv = 1`, '1'],
];

const faults = [
  ['a = 1\n\nno equals', 3],
  ['; comment here', 1],
  ['a = 1\n[open', 2],
  ['[a=b]', 1],
  ['a = \\\n$later\nlater = 1', 2],
  ['a = $constructor', 1],
  ['a = $ENV::UNSET', 1],
  ['x = 1\na = $(x', 2],
  ['a = 5$', 1],
  ['.pragma dollarid', 1],
  ['.pragma abspath:maybe', 1],
  ['.pragma abspath:on\n.include one.cnf', 2],
  ['é = 1', 1],
];

test.each(values)('%j', (text, expected) => expect(parse(text).get('default', 'v')).toBe(expected));

test.each(faults)('%j fails at line %i', (text, line) => {
  const error = errorOf(() => parse(text, { fileName: 'my.cnf' }));
  expect([error.code, error.message.split(':')[0]]).toEqual(['ERR_CONFIG_SYNTAX', `"my.cnf", line ${line}`]);
});

test.skipIf(!hasOpenssl())('the openssl command reads the same values, and fails at the same lines', () => {
  const openssl = (text) =>
    spawnSync('openssl', ['asn1parse', '-genconf', write('oracle.cnf', text)], {
      env: { ...process.env, ...environment, OPENSSL_CONF: '' },
      encoding: 'utf8',
    });
  for (const [text, expected] of values) {
    const { stdout } = openssl(`${text}\n\n[default]\nasn1 = UTF8:<$(v)>\n`);
    expect(/:<(.*)>/s.exec(stdout)?.[1], text).toBe(expected);
  }
  for (const [text, line] of faults) expect(openssl(`${text}\n`).stderr, text).toMatch(new RegExp(`line ${line}\\b`));
});

test('entries keep the order and the place of their last line', () => {
  const config = parse('[s]\na = 1\nb = 2\n[t]\n[s]\na = 3');
  expect([config.sectionNames(), config.section('u')]).toEqual([['default', 's', 't'], undefined]);
  expect(config.section('s')).toMatchObject([
    { name: 'b', line: 3 },
    { name: 'a', value: '3', line: 6 },
  ]);
});

describe('encodings', () => {
  const clean = '# Zoë\n[s]\nname = Zoë \\\n 鍵\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  test.each([
    ['a BOM', Buffer.from(`\uFEFF${clean}`)],
    ['a BOM in a string', `\uFEFF${clean}`],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['UTF-16LE', utf16(`\uFEFF${clean}`)],
    ['UTF-16BE', utf16(`\uFEFF${clean}`).swap16()],
    ['UTF-16LE with no BOM', utf16(clean)],
    ['UTF-16BE with no BOM', utf16(clean).swap16()],
  ])('%s reads as a clean file does', (_, source) => {
    expect(parse(source).section('s')).toEqual([{ name: 'name', value: 'Zoë  鍵', file: 'config', line: 4 }]);
  });

  test('what is not text is refused', () => {
    expect(codeOf(() => parse(Uint8Array.of(0xff, 0xfe, 0, 0, 97, 0, 0, 0)))).toBe('ERR_CONFIG_SYNTAX');
    expect(codeOf(() => parse(undefined))).toBe('ERR_INVALID_ARGUMENT');
  });
});

describe('includes', () => {
  test('an error names the included file', () => {
    const path = write('bad.cnf', '\nbad');
    expect(errorOf(() => parse(`.include ${path}`)).message).toContain('bad.cnf", line 2');
  });

  test('a missing one is reported once', () => {
    const onWarning = vi.fn();
    parse(`.include ${folder}/missing\n`.repeat(2), { onWarning });
    expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/line 1.*missing.*no such file/)]]);
  });

  test('OPENSSL_CONF_INCLUDE wins over the pragma', () => {
    const config = parse('.pragma includedir:/nowhere\n.include one.cnf', {
      environment: { OPENSSL_CONF_INCLUDE: folder },
    });
    expect(config.get('default', 'included')).toBe('yes');
  });
});

describe('limits', () => {
  const overLimit = (text, limit, options = {}) =>
    expect(errorOf(() => parse(text, options))).toMatchObject({
      code: 'ERR_LIMIT_EXCEEDED',
      message: expect.stringContaining(limit),
    });

  test('16 levels of includes', () => {
    for (let level = 1; level <= 17; level++)
      write(`level${level}.cnf`, level > 1 ? `.include ${folder}/level${level - 1}.cnf` : 'v = 1');
    expect(parse(`.include ${folder}/level16.cnf`).get('default', 'v')).toBe('1');
    overLimit(`.include ${folder}/level17.cnf`, 'includeDepth');
    overLimit(`.include ${write('self.cnf', `.include ${folder}/self.cnf`)}`, 'includeDepth');
  });

  test('64 KiB in a value', () => {
    const half = `h = ${'é'.repeat(16_384)}\n`;
    expect(parse(`${half}v = $h$h`).get('default', 'v')).toHaveLength(32_768);
    overLimit(`${half}v = $h$h.`, 'configValueSize');
    overLimit(`v = 1\n${'v = $v$v\n'.repeat(99)}`, 'configValueSize');
  });

  test('16 MiB in a file', () => {
    expect(parse(Buffer.alloc(2 ** 24, '#')).sectionNames()).toEqual(['default']);
    overLimit(Buffer.alloc(2 ** 24 + 1, '#'), 'fileSize');
  });

  test('includes and variables cannot multiply a small file', () => {
    const limits = { fileSize: 100_000 };
    for (let level = 1; level <= 9; level++)
      write(`fan${level}.cnf`, level > 1 ? `.include ${folder}/fan${level - 1}.cnf\n`.repeat(20) : '');
    overLimit(`.include ${folder}/fan9.cnf`, 'fileSize', { limits });
    overLimit(`a = ${'x'.repeat(1000)}\n${'b = $a\n'.repeat(101)}`, 'fileSize', { limits });
  });
});

test('any sections and values read back from their escaped form', () => {
  const name = fc.stringMatching(/^[a-z_][\w.-]{0,6}$/).filter((text) => text !== 'default');
  const value = fc.string({ unit: fc.constantFrom(...'an #$\\"\'`=[]\t\né') });
  const named = (item) => fc.uniqueArray(fc.tuple(name, item), { selector: ([key]) => key, maxLength: 4 });
  const escaped = (text) => text.replace(/[#$\\"'` \t]/g, '\\$&').replaceAll('\n', '\\n');
  const check = (sections, lineEnd) => {
    const lines = sections.flatMap(([section, entries]) => [
      `[ ${section} ]`,
      ...entries.map(([key, text]) => `${key} = ${escaped(text)}"" # note`),
    ]);
    expect(dump(parse(lines.join(lineEnd)))).toEqual([['default', []], ...sections]);
  };
  fc.assert(fc.property(named(named(value)), fc.constantFrom('\n', '\r\n'), check), { seed: 6, numRuns: 300 });
});

test('any input gives a config, or an error with its line', () => {
  const text = fc.string({
    unit: fc.constantFrom(...'aa==\n\n\r $(){}[]\\"\'#\0é', '::', '.pragma ', 'dollarid:on'),
    maxLength: 20,
  });
  const check = (source) => {
    try {
      parse(source);
      return true;
    } catch (error) {
      return isProvenderError(error, 'ERR_CONFIG_SYNTAX') && /line \d/.test(error.message);
    }
  };
  fc.assert(fc.property(fc.oneof(text, fc.uint8Array()), check), { seed: 7, numRuns: 3000 });
});
