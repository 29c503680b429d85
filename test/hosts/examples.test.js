// The examples of docs/hosts.md and docs/testkit.md pass, and measure what they are there to show.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { project, repository } = require('../support/project');
const { needs } = require('./installed');
const { failures, hits } = require('./outcome');

const EXAMPLES = [
  { name: 'expect', host: true, source: 'login.exp', audited: ['::login'] },
  { name: 'wish', host: true, source: 'counter.tcl', audited: ['::counter'] },
  { name: 'yosys', host: true, source: 'flow.tcl', audited: ['::elaborate'] },
  {
    name: 'modelsim',
    source: 'sim.do',
    audited: ['::vlog', '::vsim'],
    stubs: { examine: 1, run: 2, vlib: 2, vlog: 4, vsim: 2 },
  },
  { name: 'eggdrop', source: 'topic.tcl', stubs: { bind: 1, isop: 1, putlog: 1, putserv: 2 } },
  {
    name: 'flow',
    source: 'build.tcl',
    stubs: Object.fromEntries(
      'get_ports get_timing_paths place_design read_verilog route_design set_property synth_design'
        .split(' ')
        .map((name) => [name, 2]),
    ),
  },
  { name: 'testkit', source: 'backup.tcl' },
  { name: 'safe', source: 'plugin.tcl' },
];

t.setTimeout(300_000);

for (const { name, host, source, audited, stubs } of EXAMPLES) {
  t.test(`examples/${name}`, host ? needs(name) : {}, async (t) => {
    const p = project(t);
    fs.cpSync(path.join(repository, 'examples', name), p.root, { recursive: true });
    const run = p.report();
    t.strictSame([run.code, failures(run), run.report.warnings], [0, [], []]);
    t.ok(hits(p, source).some((count) => count > 0));
    t.strictSame(run.report.stubs, stubs);
    if (audited) t.strictSame(Object.keys(p.json('coverage/options.json').commands), audited);
  });
}
