// The trace on `proc` rests while plain definitions follow one another. The audit must see as much as it does with it on.
const t = require('tap');
const { PARSER, audited } = require('../support/audit');

const plain = (name) => `proc ${name} {x} {\n${'    incr x\n'.repeat(60)}}\n`;
const watched = (name) => `proc ${name} {args} {${PARSER}}\n`;
const LIB = `${watched('first')}${plain('a')}${watched('middle')}${plain('b')}${watched('last')}
namespace eval inner {\n${plain('a')}${watched('nested')}${plain('b')}}
${plain('c')}${plain('d')}foreach name {made} {proc $name args {${PARSER}}}\n`;
const COMMANDS = ['::first', '::middle', '::last', '::inner::nested', '::made'];
const CALLS = `foreach command {${COMMANDS.join(' ')}} {$command -a 1; catch {$command -v -wrong}}`;

/** A computed proc is the file's own only when no wrapper from elsewhere made it. */
function seen({ commands }, way) {
  return COMMANDS.filter((name) => name !== '::made' || !way.includes('wrapped')).map((name) => [
    name,
    commands[name].calls,
    commands[name].options['-v'],
  ]);
}

const WAYS = {
  'as it is': '',
  'with `proc` wrapped': 'rename proc real; real proc {args} {uplevel 1 [list real {*}$args]}',
  'with `proc` traced': 'trace add execution proc leave list',
  'loaded twice': 'source procs.tcl',
};

for (const [way, before] of Object.entries(WAYS)) {
  t.test(`calls and their errors are seen, ${way}`, async (t) => {
    const run = (lib) =>
      audited(t, {
        files: { 'procs.tcl': lib },
        script: `${before}\nsource procs.tcl\ntest a {} {${CALLS}} {}`,
      });
    const resting = seen(run(LIB), way);
    // A statement between each two leaves no run to rest in.
    t.strictSame(resting, seen(run(LIB.replace(/^proc /gm, 'list; proc ')), way));
    for (const [name, calls, option] of resting)
      t.strictSame([calls, option.calls, option.onlyInErrors], [2, 1, true], name);
  });
}
