// A suite that starts one large program many times, as those of DejaGnu and of command-line tools do.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { bin, scratch, tclsh, timed } = require('../measure');

const STARTS = 150;
const PROCS = 750;
/** How many of the procs one start calls. */
const USED = 60;

/** 24 lines. One proc in eight takes options, so that the audit has work too. */
function procText(n) {
  const options = `
    foreach {option value} $args {
        switch -- $option {
            -limit {set limit $value}
            -prefix {set prefix $value}
            default {error "unknown option $option"}
        }
    }`;
  const fixed = `
    if {[info exists ::settings(limit${n})]} {
        set limit $::settings(limit${n})
    } elseif {[llength $words] > 100} {
        error "step${n} was given [llength $words] words, which is more than it can report on"
    }
    lappend ::history [list step${n} [llength $words]]
    set words [lsort -unique $words]`;
  return `# Returns the words that are short enough for step ${n}, each with its length.
proc step${n} {words${n % 8 === 0 ? ' args' : ''}} {
    set limit ${4 + (n % 5)}
    set prefix step${n}${n % 8 === 0 ? options : fixed}
    set kept {}
    foreach word $words {
        if {[string length $word] > $limit} {
            continue
        }
        lappend kept [format {%s:%s=%d} $prefix $word [string length $word]]
    }
    if {![llength $kept]} {
        return -code error "nothing is left of $words"
    }
    return $kept
}

`;
}

const MAIN = `set first [expr {[lindex $argv 0] * 7}]
set total 0
for {set n $first} {$n < $first + ${USED}} {incr n} {
    set step [expr {$n % ${PROCS}}]
    set options [expr {$step % 8 ? {} : {-limit 6}}]
    incr total [llength [step$step {load unload list avail show whatis purge use} {*}$options]]
}
puts "$argv: $total"
`;

/** Returns the project's folder. */
function writeProgram(root = path.join(scratch, 'many-starts')) {
  fs.mkdirSync(root, { recursive: true });
  const procs = Array.from({ length: PROCS }, (_, n) => procText(n));
  fs.writeFileSync(path.join(root, 'program.tcl'), procs.join('') + MAIN);
  fs.writeFileSync(path.join(root, 'suite.sh'), `for n in $(seq ${STARTS}); do "$1" program.tcl $n; done\n`);
  return root;
}

function run(root, [command, ...args], env) {
  const { seconds, status, stdout, stderr } = timed(() =>
    spawnSync(command, args, { cwd: root, env, encoding: 'utf8' }),
  );
  const answers = stdout.match(/^\d+: \d+$/gm) ?? [];
  if (status !== 0 || answers.length !== STARTS)
    throw new Error(`${answers.length} of ${STARTS} starts answered, exit ${status}: ${stderr}`);
  return { seconds, answers: answers.join() };
}

const SUITE = ['sh', 'suite.sh', tclsh];

function startPlainly(root) {
  return run(root, SUITE);
}

/** `place` is as for `runTclTest`. A run that lost a count would be no fair run, so that is checked. */
function startCovered(root, place = scratch) {
  const out = path.join(place, 'out-starts');
  const result = run(root, [process.execPath, bin, 'cover', '--out', out, '--', ...SUITE], {
    ...process.env,
    TCL_TEST_CACHE: path.join(place, 'cache'),
  });
  const [{ f }] = Object.values(JSON.parse(fs.readFileSync(path.join(out, 'coverage-final.json'), 'utf8')));
  const calls = Object.values(f).reduce((sum, count) => sum + count, 0);
  if (calls !== STARTS * USED) throw new Error(`${calls} of ${STARTS * USED} calls were counted`);
  return result;
}

module.exports = { STARTS, startCovered, startPlainly, writeProgram };
