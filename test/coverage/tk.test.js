const t = require('tap');
const { needs } = require('../hosts/installed');
const { project, tclsh } = require('../support/project');

const PROGRAM = `package require Tk
frame .f; pack .f; update
bind .f <<Ping>> {
    puts "first %W"
}
bind .f <<Ping>> {+
    puts second
}
bind .f <<Never>> {
    puts never
}
wm protocol . WM_DELETE_WINDOW {
    puts closing
}
event generate .f <<Ping>>
puts [bind .f <<Ping>>][wm protocol . WM_DELETE_WINDOW]
bind .f <<Never>> {}
puts [bind .f]
destroy .
`;

t.test('bindings are measured, and read back as they were written', needs('wish'), async (t) => {
  const p = project(t, { 'main.tcl': PROGRAM });
  const command = ['--', 'xvfb-run', '-a', tclsh, 'main.tcl'];
  const { stdout, stderr } = p.run(['cover', ...command]);
  t.equal(stdout, p.run(['cover', '--exclude', 'main.tcl', ...command]).stdout);
  t.match(stdout, /^first \.f\nsecond\n/);
  t.match(stderr, /^main\.tcl .*% {2}10, 13\n/m);
  t.notMatch(stderr, /^!/m);
});
