// The examples of docs/option-audit.md pass, and audit commands that have no measured source.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { needs } = require('../hosts/installed');
const { counts } = require('../support/audit');
const { project, repository } = require('../support/project');

function example(t, name) {
  const p = project(t);
  fs.cpSync(path.join(repository, 'examples', name), p.root, { recursive: true });
  return p;
}

const passed = (command) => Object.entries(counts(command)).flatMap(([name, calls]) => (calls ? name : []));

t.setTimeout(120_000);

t.test('examples/lsort', async (t) => {
  const p = example(t, 'lsort');
  t.equal(p.run().code, 0);
  const { '::lsearch': lsearch, '::lsort': lsort } = p.json('coverage/options.json').commands;
  t.strictSame([lsearch.calls, passed(lsearch)], [3, ['-all', '-exact', '-inline', '-start']]);
  t.strictSame(
    [lsort.calls, passed(lsort)],
    [5, ['-decreasing', '-dictionary', '-index', '-integer', '-stride', '-unique']],
  );
});

t.test('examples/opensta', needs('sta'), async (t) => {
  const p = example(t, 'opensta');
  const spec = execFileSync('sta', ['-no_splash', '-no_init', '-exit', 'write-spec.tcl'], { cwd: p.root });
  p.write('sta.spec', spec);
  t.equal(p.run().code, 0);
  const { commands } = p.json('coverage/options.json');
  t.equal(Object.keys(commands).length, String(spec).trim().split('\n').length);
  t.strictSame(passed(commands['::sta::find_timing_paths']), ['-from', '-path_delay', '-to']);
  const delay = commands['::sta::set_input_delay'];
  t.strictSame([passed(delay), delay.undeclared], [['-clock'], {}], 'a negative delay is no option');
  t.ok(commands['::sta::create_clock'].options['-waveform'].onlyInErrors);
});
