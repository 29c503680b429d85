const t = require('tap');
const { audited, counts } = require('../support/audit');

t.test('a gate of 100% waits for a partial list, and its spec line settles it', async (t) => {
  const { p, stdout, commands } = audited(t, {
    lib: `proc draw {handler args} {
            if {[dict exists $args -fill]} {}
            $handler {*}$args
          }
          proc opaque args {$::handler {*}$args}
          proc sum args {tcl::mathop::+ {*}$args}`,
    script: 'set handler list; draw list -fill red; opaque -seen 1; sum 1 -2',
  });
  t.strictSame(Object.keys(commands), ['::draw', '::opaque'], 'a call with an option lists its command');
  t.match(commands['::draw'], { mayHaveMore: true, lost: [{ file: 'lib.tcl', line: 3 }] });
  t.match(commands['::opaque'], { optionsKnown: false, options: { '-seen': { calls: 1 } } });
  t.match(stdout, /options 100% \(1\/1\) +1 list partial +1 list unknown/);

  const lines = Object.values(commands).map(({ specLine }) => specLine);
  const gated = p.run(['--min', 'options=100']);
  t.equal(gated.code, 1);
  for (const line of lines) t.match(gated.stdout, line);
  t.equal(p.run(['--min', 'options=99']).code, 0, 'a lower gate counts the known options');
  p.write('api.spec', lines.join('\n'));
  t.equal(p.run(['--min', 'options=100', '--api-spec', 'api.spec']).code, 0);
});

t.test('a list of options in the last argument is audited, and not again for a helper', async (t) => {
  const { commands } = audited(t, {
    lib: `proc connect {host {options {}}} {
            array set given {-port 80 -timeout 0}
            array set given $options
          }
          proc Parse options {dict exists $options -force}
          proc remove args {Parse $args}`,
    script: 'connect -timeout {-port 8080}; remove -force 1',
  });
  t.strictSame(Object.keys(commands), ['::connect', '::remove']);
  t.strictSame(counts(commands['::connect']), { '-port': 1, '-timeout': 0 });
  t.strictSame(commands['::connect'].suggestions, [
    '::connect $host [list -port $port -timeout $timeout]',
    '::connect $host',
  ]);
});

t.test('a suggestion has the words that follow the options, and each partial list is named', async (t) => {
  const { commands, stdout } = audited(t, {
    lib: `proc walk args {
            while {[string match -* [lindex $args 0]]} {
              set args [lassign $args option]
              switch -- $option {-all {set all 1} default {error "bad option"}}
            }
            lassign $args name root
          }
          proc idle {handler args} {if {"-a" in $args} {$handler {*}$args}}`,
    script: 'walk f .',
  });
  t.strictSame(commands['::walk'].suggestions, ['::walk -all $name $root']);
  t.match(stdout, /also partial +::idle\n/);
});

t.test('a call is counted as the command reads it', async (t) => {
  const { commands } = audited(t, {
    lib: `proc first args {
            if {[lindex $args 0] eq "-list"} {return list}
            if {[lindex $args 0] eq "-name"} {return [lindex $args 1]}
          }
          proc long args {
            foreach word $args {
              switch -glob -- $word {--out=* {} --quiet {} default {error "bad option"}}
            }
          }
          proc listed args {
            if {[llength $args] == 1} {set args [lindex $args 0]}
            array set options {-a 0 -b 0}
            array set options $args
          }`,
    script: 'first -name -list; long --out=x; listed {-a 1}',
  });
  t.strictSame(counts(commands['::first']), { '-list': 0, '-name': 1 });
  t.strictSame(counts(commands['::long']), { '--out=*': 1, '--quiet': 0 });
  t.strictSame(counts(commands['::listed']), { '-a': 1, '-b': 0 });
});

t.test('what a command refuses is no gap, and is not suggested', async (t) => {
  const { stdout, commands } = audited(t, {
    lib: `proc stamp args {
            set gmt 0
            set zone {}
            while {[llength $args]} {
              set args [lassign $args option]
              switch -- $option {
                -help {return usage}
                -gmt {set gmt 1}
                -zone {set args [lassign $args zone]}
                -old {error "no longer supported"}
                default {error "bad option $option"}
              }
            }
            if {$gmt && $zone ne {}} {error "not both"}
          }`,
    script: 'stamp; test wrong {} -body {stamp -nonsense} -returnCodes error -result {bad option -nonsense}',
  });
  t.strictSame(counts(commands['::stamp']), { '-gmt': 0, '-help': 0, '-zone': 0 });
  t.strictSame(commands['::stamp'].suggestions.toSorted(), [
    '::stamp -gmt',
    '::stamp -help',
    '::stamp -zone $zone',
  ]);
  t.notMatch(stdout, /undeclared/);
});

t.test("a definer's parameters, and the procs that a file generates, have options", async (t) => {
  const { commands } = audited(t, {
    lib: `proc my_proc {name parameters body} {proc $name args $body}
          my_proc greet {{-name world} {-lang en}} {}
          foreach {name defaults} {made {-x 1 -y 2}} {
            proc $name args "array set o [list $defaults]; array set o \\$args"
          }`,
    script: 'greet -name you; made -y 3',
  });
  t.strictSame(counts(commands['::greet']), { '-lang': 0, '-name': 1 });
  t.strictSame(counts(commands['::made']), { '-x': 0, '-y': 1 });
});

const PAGES = {
  'copy.man': `[manpage_begin copy n 1.0]
[description]
[list_begin definitions]
[call [cmd copy] [arg from] [opt [arg options]]]
[list_begin options]
[opt_def -force]
Overwrite.
[opt_def -gone [arg value]]
No longer there.
[list_end]
[list_end]
[manpage_end]`,
  'copy.n': String.raw`.TH copy n
.SH SYNOPSIS
\fBcopy\fR \fIfrom\fR ?\fIoptions\fR?
.SH OPTIONS
.TP
\fB\-force\fR
Overwrite.
.TP
\fB\-gone\fR \fIvalue\fR
No longer there.
`,
};

for (const [name, page] of Object.entries(PAGES)) {
  t.test(`a manual page is compared with the code (${name})`, async (t) => {
    const { stdout, commands } = audited(t, {
      lib: 'proc copy {from args} {foreach word $args {switch -- $word {-force {} -secret {} default {error bad}}}}',
      script: 'copy a -force',
      files: { [`doc/${name}`]: page },
      args: ['--api-spec', 'doc'],
    });
    t.strictSame(counts(commands['::copy']), { '-force': 1, '-secret': 0 });
    t.match(stdout, /only in manual +-gone\n +not in manual +-secret\n/);
  });
}
