// tcl-test trace: Chrome's Trace Event format.
const t = require('tap');
const { project } = require('../support/project');
const { needsPackage } = require('../support/tcl');

function trace(t, script, flags = []) {
  const p = project(t, { 's.tcl': script });
  p.run(['trace', ...flags, '-o', 'trace.json', 's.tcl']);
  return p.json('trace.json');
}

/** The phases and names on each track, by the track's name. */
function tracks({ traceEvents }) {
  const named = traceEvents.filter(({ ph }) => ph === 'M');
  const on = ({ pid, tid }) => traceEvents.filter((e) => e.ph !== 'M' && e.pid === pid && e.tid === tid);
  return Object.fromEntries(named.map((m) => [m.args.name, on(m).map(({ ph, name }) => `${ph} ${name}`)]));
}

t.test('each call begins and ends, with its arguments and its result', async (t) => {
  const log = trace(t, 'proc b {} {error "\\"no\\""}\nproc a {x} {catch b}\na 1');
  t.strictSame(tracks(log), { main: ['B ::a', 'B ::b', 'E ::b', 'E ::a'] });
  const events = log.traceEvents.slice(1);
  t.strictSame(
    events.map(({ args }) => args),
    [
      { at: 's.tcl:3', written: 'a 1', arguments: { x: '1' } },
      { at: 's.tcl:2', written: 'b', arguments: {} },
      { error: '"no"' },
      { result: '1' },
    ],
  );
  t.ok(events.every(({ ts }, at) => ts >= (events[at - 1]?.ts ?? 0)));
});

t.test('after a kill the file is whole, and marks what was open', async (t) => {
  const log = trace(t, 'proc a {} {exec sh -c "kill -9 [pid]"; after 60000}; a');
  t.strictSame(tracks(log), { main: ['B ::a', 'E ::a'] });
  t.strictSame(log.traceEvents.at(-1).args, { stillOpen: true });
  t.equal(log.otherData.ending, 'The script was killed by SIGKILL');
});

t.test('a script with no procs gives no events, or its steps', async (t) => {
  t.strictSame(trace(t, 'set x 1').traceEvents, []);
  t.strictSame(tracks(trace(t, 'set x 1', ['--steps'])), { main: ['B set x 1', 'E set x 1'] });
});

t.test('a coroutine has a track of its own', async (t) => {
  const log = trace(t, 'proc g {} {yield}; proc a {} {coroutine c g}; a; c');
  t.strictSame(tracks(log), { main: ['B ::a', 'E ::a'], 'coroutine ::c': ['B ::g', 'E ::g'] });
});

t.test('so has a thread', needsPackage('Thread'), async (t) => {
  const script = 'package require Thread; proc a {} {thread::send [thread::create] {proc w {} {}; w}}; a';
  t.strictSame(tracks(trace(t, script)), { main: ['B ::a', 'E ::a'], 'thread 2': ['B ::w', 'E ::w'] });
});
