// The matcher behind --include, --exclude, --ignore, --serial and the paths of test files.
const micromatch = require('micromatch');
const t = require('tap');
const { compileGlobs } = require('../../dist/runner/files/paths');
const { project } = require('../support/project');

const PATHS = [
  'a/(old)/x.tcl',
  'a/[new]/x.tcl',
  'a/old/x.tcl',
  'a/slow/deep/y.tcl',
  'a/x.tcl',
  'a/y.txt',
  'b/x.tcl',
];
const { root } = project(t, Object.fromEntries(PATHS.map((path) => [path, ''])));
const matching = async (...globs) => PATHS.filter((await compileGlobs(root, globs)).matches);

t.test("a list of globs means what micromatch's does", async (t) => {
  for (const globs of [
    ['a/*'],
    ['a/**/*.tcl', '!a/old/*.tcl'],
    ['a/**/*.tcl', '!a/*/x.tcl', 'a/old/x.tcl'],
    ['!a/**/*.tcl'],
    ['!a/x.tcl', '!b/*.tcl'],
    ['{a,b}/x.tcl'],
    ['(a|b)/x.tcl'],
    ['a/!(x).*'],
    ['a/@(old|slow)/*.tcl'],
  ])
    t.strictSame(await matching(...globs), micromatch(PATHS, globs).sort(), globs.join(' '));
});

t.test('parentheses and brackets may be part of a name', async (t) => {
  t.strictSame(await matching('a/(old)/*.tcl'), ['a/(old)/x.tcl']);
  t.strictSame(await matching('a/[new]/*.tcl'), ['a/[new]/x.tcl']);
  t.strictSame(await matching('*/(old)/*.tcl'), ['a/(old)/x.tcl', 'a/old/x.tcl']);
  t.strictSame(await matching('a/*/x.tcl', '!a/(old)'), ['a/[new]/x.tcl', 'a/old/x.tcl']);
});

t.test('a glob that names a folder takes in all within it', async (t) => {
  for (const glob of ['a/slow', 'a/slow/', 'a/sl*', 'a/s*w', 'slow', 'sl*', '*/slow'])
    t.strictSame(await matching(glob), ['a/slow/deep/y.tcl'], glob);
});

t.test('only a glob that spells out an extension matches by it', async (t) => {
  const { matchesByExtension } = await compileGlobs(root, ['b', 'a/*.txt', '!a/x.tcl']);
  t.strictSame(PATHS.filter(matchesByExtension), ['a/y.txt']);
});
