// Reading test targets, without running them.
const fc = require('fast-check');
const t = require('tap');
const { testCommands } = require('../../dist/runner/infer/build-files');
const { testRecipe } = require('../../dist/runner/infer/makefile');
const { ProjectTree } = require('../../dist/runner/infer/project-tree');
const { shellCommands } = require('../../dist/runner/infer/shell-commands');
const { project } = require('../support/project');

const CASES = {
  'variables, exports and a needed target': [
    {
      Makefile:
        'SH ?= tclsh8.6\nFLAGS := -a 1\nFLAGS += -b "$$HOME_OF_NOBODY x"\nexport MODE = on\ntest: build unit-test\nunit-test:\n\t@-${SH} tests/all.tcl $(FLAGS) 2>&1 | tee log\n',
    },
    { args: ['-a', '1', '-b', ' x'], cwd: '.', env: { MODE: 'on' } },
  ],
  'a value that only a build knows goes with its option': [
    {
      Makefile: 'check:\n\tcd tests; V=`git describe` tclsh all.tcl -tag $(shell git describe) -verbose p\n',
    },
    { args: ['-verbose', 'p'], cwd: 'tests', env: {} },
  ],
  'only the branches that hold': [
    {
      Makefile:
        'PURE = 1\nifndef PURE\nA = c\nelse ifeq "$(PURE)" "1"\nA = tcl\nelse\nA = other\nendif\nifeq ($(PURE),0)\nifdef PURE\nA = nested\nendif\ntest:\n\ttclsh tests/all.tcl -load x\nelse # plain\ntest:\n\ttclsh tests/all.tcl -a $(A)\nendif\n',
    },
    { args: ['-a', 'tcl'], cwd: '.', env: {} },
  ],
  'a dollar that the shell leaves for Tcl': [
    { Makefile: 'test:\n\ttclsh tests/all.tcl -load "source $$::dir/a.tcl" -b $$::x\n' },
    { args: ['-load', 'source $::dir/a.tcl', '-b', '$::x'], cwd: '.', env: {} },
  ],
  'a shell script': [
    {
      'tests/run_tests.sh': '#!/bin/sh\ncd "$(dirname "$0")"\nexport MODE=on\nexec tclsh all.tcl -a 1 "$@"\n',
    },
    { args: ['-a', '1'], cwd: 'tests', env: { MODE: 'on' } },
  ],
  meson: [
    {
      'meson.build':
        "project('app', version: '1.2')\ntest('t', tclsh, args: [meson.project_source_root() / 'tests/all.tcl',\n'-load', 'package require ' + meson.project_name()])",
    },
    { args: ['-load', 'package require app'], cwd: '.', env: {} },
  ],
  CMake: [
    {
      'CMakeLists.txt':
        'add_test(NAME all COMMAND ${TCL_TCLSH} ${CMAKE_SOURCE_DIR}/tests/all.tcl -load "a b" WORKING_DIRECTORY tests)',
    },
    { args: ['-load', 'a b'], cwd: 'tests', env: {} },
  ],
};

for (const [name, [files, { args, cwd, env }]] of Object.entries(CASES)) {
  t.test(name, async (t) => {
    const p = project(t, { ...files, 'tests/all.tcl': '' });
    t.strictSame(await testCommands(new ProjectTree(p.root)), [
      { from: Object.keys(files)[0], script: 'tests/all.tcl', args, cwd: p.at(cwd), env, usesWish: false },
    ]);
  });
}

t.test('any text is read without a fault, and a quoted word comes through whole', async (t) => {
  const pieces = [
    '$(A)',
    '${B}',
    '$(',
    ')',
    '$$',
    '`',
    '"',
    "'",
    '\\',
    '\n',
    '\n\t',
    'A=',
    'B:=',
    'test:',
    ' ',
    ';',
    'cd ',
    '#',
    'x',
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((parts) => parts.join(''));
  const read = (makefile) => testRecipe(makefile, '/p').lines.flatMap((line) => shellCommands(line, '/p'));
  t.doesNotThrow(() =>
    fc.assert(
      fc.property(text, (each) => Array.isArray(read(each))),
      { seed: 1, numRuns: 500 },
    ),
  );
  const word = fc.stringMatching(/^[a-z {}[\];"&|<>*$#=-]{1,12}$/);
  const survives = (each) => read(`test:\n\trun '${each.replaceAll('$', '$$$$')}'`)[0].words[1] === each;
  t.doesNotThrow(() => fc.assert(fc.property(word, survives), { seed: 1, numRuns: 500 }));
});
