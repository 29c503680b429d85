// The agent's calls, read from its Tcl, against the tables that the runner decodes by.
const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const t = require('tap');
const { Decoder, EVENTS, QUESTIONS } = require('../../dist/interp/protocol/decode');
const { orUndefined, parseExpression, parseScript } = require('../../dist/interp/syntax/parse');
const { inside, toTcl, wordValue } = require('../../dist/interp/syntax/words');
const { project, repository } = require('../support/project');

const AGENT = path.join(repository, 'interp', 'agent');
const SENDS = /^(?:::tcl::_test::)?(Emit|EmitNumbers|Flush|Log|Ask|_tcl_test_emit)$/;
/** `Log` puts the coroutine and two clocks among its fields. */
const ADDED_FIELDS = { Log: 3 };

/** Every command of a text, in bodies and conditions too. */
function* commandsIn(text, commands) {
  for (const command of commands) {
    yield command;
    for (const word of command.words) {
      const read = (parse) => (word.kind === 'braced' && orUndefined(() => parse(text, inside(word)))) || [];
      const body = read(parseScript);
      yield* commandsIn(text, [...word.nested, ...(body.length > 0 ? body : read(parseExpression))]);
    }
  }
}

function* callsOfTheAgent() {
  for (const file of fs.readdirSync(AGENT, { recursive: true }).filter((name) => name.endsWith('.tcl'))) {
    const text = fs.readFileSync(path.join(AGENT, file), 'utf8');
    for (const { words } of commandsIn(text, parseScript(text))) {
      const [name, type] = words.slice(0, 2).map((word) => wordValue(text, word));
      const verb = SENDS.exec(name ?? '')?.[1];
      if (!verb || !/^[a-z][a-z-]*$/.test(type ?? '') || type === 'ask') continue;
      const fields = words.slice(2);
      const given = fields.filter(({ expand }) => !expand).length + (ADDED_FIELDS[verb] ?? 0);
      yield { file, isQuestion: verb === 'Ask', type, given, isOpen: fields.some(({ expand }) => expand) };
    }
  }
}

t.test('the agent sends what the runner declares, and the runner declares nothing else', async (t) => {
  const calls = [...callsOfTheAgent()];
  const wrong = calls.filter(({ isQuestion, type, given, isOpen }) => {
    const layout = (isQuestion ? QUESTIONS : EVENTS).get(type);
    return !layout || given > layout.most || (!isOpen && given < layout.least);
  });
  t.strictSame(wrong, []);
  const unsent = (table, asked) =>
    [...table.keys()].filter(
      (type) => !calls.some((call) => call.type === type && call.isQuestion === asked),
    );
  t.strictSame([...unsent(EVENTS, false), ...unsent(QUESTIONS, true)], []);
});

t.test('any text that a real agent sends is read back', async (t) => {
  const unit = fc.constantFrom('\\', '\t', '\n', '\r', 't', 'n', ' ', '{', 'é', '✓', '\0', '\x1a');
  const texts = fc.sample(fc.tuple(fc.string({ unit }), fc.string({ unit })), { seed: 3, numRuns: 200 });
  const p = project(t, {
    events: '',
    'send.tcl': `namespace eval ::tcl::_test {variable folder [pwd] interp main; proc Fire args {}}
      source ${toTcl([path.join(AGENT, 'core', 'wire.tcl').replaceAll('\\', '/')])}
      ::tcl::_test::Identify
      foreach pair ${toTcl([texts])} {::tcl::_test::Emit error {*}$pair}`,
  });
  t.equal(p.plain(['-encoding', 'utf-8', 'send.tcl']).stderr, '');
  const decoder = new Decoder();
  const read = p
    .read('events')
    .split('\n')
    .slice(0, -1)
    .map((line) => decoder.decode(line));
  t.strictSame(
    read.map(({ message, stack }) => [message, stack]),
    texts,
  );
});

t.test('a line that is no declared message is refused, and never throws', async (t) => {
  const decode = (line) => new Decoder().decode(line);
  t.strictSame(decode('7\tmain\tfailures\t2'), { type: 'failures', pid: 7, interp: 'main', count: 2 });
  for (const line of [
    '',
    '7\tmain\tunheard-of',
    '7\tmain\tfailures',
    '7\tmain\tfailures\tx',
    '7\tmain\tfailures\t1\t2',
    'x\tmain\ttcltest',
  ])
    t.equal(decode(line), undefined, JSON.stringify(line));
  const field = fc.oneof(
    fc.constantFrom('ask', 'constructor', '1', '', ...EVENTS.keys(), ...QUESTIONS.keys()),
    fc.string(),
  );
  fc.assert(
    fc.property(fc.array(field), (fields) => {
      const message = decode(['1', 'main', ...fields].join('\t'));
      return message === undefined || EVENTS.has(message.type) || QUESTIONS.has(message.type);
    }),
    { seed: 3, numRuns: 500 },
  );
});
