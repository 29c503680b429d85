// --safe: what a test can and cannot reach. Every file that it tries is one that the test itself has made.
const fs = require('node:fs');
const t = require('tap');
const { project, TCLTEST } = require('../support/project');
const { HOSTS, needs } = require('./installed');
const { failures, hits, outcomes } = require('./outcome');

t.setTimeout(300_000);

/** A project in `root/`, beside a folder that is not its own. Each case is a script and the glob of its result. */
function confined(t, cases, flags = []) {
  const tests = cases.map(
    ([script, result], at) =>
      `test case-${at} {} -body {catch {${script}} result; set result} -match glob -result {${result}}`,
  );
  const p = project(t, {
    'root/a.test': `${TCLTEST}set outside [file dirname [pwd]]/outside\n${tests.join('\n')}`,
    'root/lib/own.tcl': 'return own',
    'root/tool': '#!/usr/bin/env tclsh\nreturn tool',
    'root/restarted':
      '#!/bin/sh\n# -*- tcl -*-\n\n# for sh only \\\nexec tclsh8.6 "$0" "$@"\nreturn restarted',
    'root/wrapper': '#!/bin/sh\n# \\\nTOKEN=PRIVATE\nexec tclsh tool',
    'root/notes.txt': 'PRIVATE',
    'root/evil.msg': 'close [open made w]',
    'root-other/near.tcl': 'return PRIVATE',
    'library/pkgIndex.tcl': 'package ifneeded given 1 [list source $dir/given.tcl]',
    'library/given.tcl': 'package provide given 1',
    'outside/private.tcl': 'return PRIVATE',
    'outside/inner/private.tcl': 'return PRIVATE',
  });
  const links = {
    'file.tcl': '../outside/private.tcl',
    'chain.tcl': 'file.tcl',
    folder: '../outside/inner',
    'notes.tcl': 'notes.txt',
    'circle.tcl': 'circle.tcl',
    'within.tcl': 'lib/own.tcl',
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, p.at(`root/${name}`));
  const run = p.report(['--safe', '--lib', '../library', ...flags], {
    cwd: 'root',
    env: { TOKEN: 'PRIVATE' },
  });
  t.strictSame(failures(run), []);
  t.equal(run.tests.length, cases.length);
  t.notOk(p.exists('root/made'));
  return p;
}

const refused = (action) => `--safe does not let a test ${action}*`;

t.test('verdicts, coverage and the audit are as without it', async (t) => {
  const p = project(t, {
    'lib.tcl':
      'proc p {args} {\n array set o {-a 0 -b 0}\n array set o $args\n if {$o(-b)} {error "no b"}\n}\n',
    'setup.tcl': 'set ::prepared 1',
    'a.test': `${TCLTEST}source lib.tcl
      test passes {} -body {p -a 1; list $prepared [clock format 0 -gmt 1 -format %Y]} -result {1 1970}
      test fails {} -body {puts printed; p -b 1}
      test skipped {} -constraints knownBug -body {}
      cleanupTests`,
    'error.test': `${TCLTEST}\nerror boom`,
    'exit.test': `${TCLTEST}test leaves {} -body {exit 0}`,
    'script.test': 'exit 3',
  });
  const observe = (...flags) => {
    const run = p.report(['--setup', 'setup.tcl', '--record', 'calls,variables', ...flags]);
    return {
      outcomes: outcomes(run),
      tests: run.tests.map(({ name, status, line, failure }) => [name, status, line, failure?.stack]),
      files: ['coverage-final', 'options', 'calls'].map((name) => p.json(`coverage/${name}.json`)),
    };
  };
  t.strictSame(observe('--safe'), observe());
  t.strictSame(hits(p, 'lib.tcl'), [1, 2, 2, 2, 1]);
});

t.test('Tcl source under the root and the library paths can be read', async (t) => {
  confined(t, [
    ['interp issafe', '1'],
    ['source lib/own.tcl', 'own'],
    ['source lib/../within.tcl', 'own'],
    ['source tool', 'tool'],
    ['source restarted', 'restarted'],
    ['open wrapper', refused('read')],
    ['read [open lib/own.tcl]', 'return own'],
    ['package require given', '1'],
    ['package require msgcat', '1.*'],
    ['glob -tails -directory lib *', 'own.tcl'],
    ['list [file exists notes.txt] [file isdirectory lib] [file exists none]', '1 1 0'],
    ['source none.tcl', '*no such file or directory'],
  ]);
});

t.test('looking for a package prints nothing', async (t) => {
  const p = project(t, {
    'lib/notes.txt': '',
    'a.test': `${TCLTEST}test quiet {} -body {catch {package require absent}} -result 1 -errorOutput {}`,
  });
  t.strictSame(outcomes(p.report(['--safe', '--lib', 'lib'])), { 'a.test': 'passed' });
});

t.test('nothing else can be read, or seen', async (t) => {
  const paths = [
    'notes.txt',
    'notes.tcl',
    'notes.txt\\0.tcl',
    '../outside/private.tcl',
    '$outside/private.tcl',
    '$outside/none.tcl',
    '../root-other/near.tcl',
    'file.tcl',
    'chain.tcl',
    'circle.tcl',
    'folder/private.tcl',
    'folder/../private.tcl',
    '../outside/../root/lib/own.tcl',
  ];
  confined(t, [
    ...paths.flatMap((path) => [`source ${path}`, `open ${path}`]).map((script) => [script, refused('read')]),
    ['list [file exists $outside] [file exists file.tcl] [file isdirectory folder]', '0 0 0'],
    ['file size file.tcl', refused('read')],
    ['file readlink file.tcl', refused('use file readlink')],
    ['file normalize folder/x', '*/root/folder/x'],
    ['glob -nocomplain $outside/* folder/* ../outside/*/../../root/lib', ''],
    ['glob -nocomplain -tails -directory $outside *', ''],
    ['glob -nocomplain -tails -path $outside/p *', ''],
    ['cd $outside', refused('go to')],
    ['list [info exists ::env] [::tcl::clock::getenv TOKEN]', '0 {}'],
  ]);
});

t.test('running, connecting and writing each fail with a clear message', async (t) => {
  const p = confined(t, [
    ['exec touch made', refused('run a program with exec')],
    ['open {|touch made}', refused('run a program with open')],
    ['socket -server accept -myaddr 127.0.0.1 0', refused('open a socket')],
    ['load none.so', refused('load compiled code')],
    ...['w', 'a', 'r+', '{RDONLY CREAT}'].map((access) => [`open made ${access}`, refused('write a file')]),
    ['open lib/own.tcl {RDONLY TRUNC}', refused('write a file')],
    ['makeFile text made', refused('write a file')],
    ['file mkdir made', refused('write a file')],
    ['file delete notes.txt', refused('write a file')],
    ['file mtime notes.txt 0', refused('write a file')],
    ['interp invokehidden {} open made w', 'not allowed*'],
    ['[interp create] eval {open made w}', 'invalid command name "open"'],
    ['clock format 0 -locale [pwd]/evil', refused('give clock a path')],
    ['clock format 0 -timezone :~/evil.msg', refused('give clock a path')],
    ['clock format 0 -locale de -timezone :Europe/Berlin -format {%B %H}', 'Januar* 01'],
  ]);
  t.equal(p.read('root/notes.txt'), 'PRIVATE');
});

t.test("the agent's own commands reach no further", async (t) => {
  confined(t, [
    ['::tcl::_test::ReadFile notes.txt', refused('read')],
    ['::tcl::_test::Append made text', refused('write a file')],
    ['::tcl::_test::ReadFile $::tcl::_test::folder/events', refused('read')],
    ['::tcl::_test::Ask source-plan [pwd]/notes.txt utf-8 :: 8.6', ''],
    ['::tcl::_test::Emit ask 1 source-plan [pwd]/notes.txt utf-8 :: 8.6', refused('send')],
    ['::tcl::_test::Ask claim made', refused('ask')],
  ]);
});

t.test("a host's commands stay outside", needs('expect'), async (t) => {
  const cases = [
    ['info commands spawn', ''],
    ['exit -onexit', 'expected integer*'],
  ];
  confined(t, cases, ['--tclsh', HOSTS.expect]);
});

t.test('exit ends the file, even in a host whose own does not', needs('sta'), async (t) => {
  const run = project(t, { 'a.test': 'exit 3' }).report(['--safe', '--tclsh', HOSTS.sta]);
  t.strictSame(outcomes(run), { 'a.test': 'the script exited with code 3' });
});

t.test('what would run the code unconfined is refused', async (t) => {
  const p = project(t, { 'a.test': '', 'tcl-test.json': '{ "safe": true }' });
  t.match(p.run(['--api', 'p', '--api-probe']), { code: 2, stderr: '--api-probe' });
  t.match(p.run(['cover', '--', 'true']), { code: 2, stderr: 'cannot confine' });
});
