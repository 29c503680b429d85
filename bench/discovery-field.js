// Compares option discovery with a seeded draw of documented commands from other people's code.
// Usage: node bench/discovery-field.js DRAW FOLDER [--candidates]
// DRAW is a file in discovery/draws/. FOLDER holds a checkout of each repository in it, under the name that it has there.
const path = require('node:path');
const { discoverTogether } = require('../dist/interp/options/discover/together');
const { Learner } = require('../dist/interp/outline/learn/learner');
const { orUndefined } = require('../dist/interp/syntax/parse');
const { stringMatch } = require('../dist/interp/syntax/string-match');
const { ProjectLibrary } = require('../dist/runner/measure/sources/project-library');
const { SOURCE, candidates, filesOf } = require('./discovery/draw');

const [draw, folder, flag] = process.argv.slice(2);
if (!folder) {
  console.error('usage: node bench/discovery-field.js DRAW FOLDER [--candidates]');
  process.exit(2);
}
const { codeBases, seed } = require(path.resolve(draw));

/** Files are outlined as in a run, with the shapes of the project's own definers. */
function declarationsOf(folder) {
  const files = filesOf(folder, SOURCE);
  const library = new ProjectLibrary(() => files.map(([name]) => path.resolve(folder, name)), []);
  const outlines = files.map(([name, text]) => [
    name,
    orUndefined(() => new Learner(library).outline(text, {}).outline),
  ]);
  return discoverTogether(new Map(outlines.filter(([, outline]) => outline)));
}

function reads({ name, aliases, patterns = [] }, word) {
  return [name, ...aliases].includes(word) || patterns.some((pattern) => stringMatch(pattern, word));
}

/** The rows that an audit has for one command: its own, its subcommands', and those of the classes that it inherits. */
function rowsOf(declaration, declarations, rows = new Set()) {
  if (!declaration || rows.has(declaration)) return rows;
  rows.add(declaration);
  const { subcommands, implicit, forwards } = declaration;
  const names = [
    ...(subcommands?.entries ?? []).map(({ target }) => target),
    ...(implicit ? forwards : []).map(
      ({ command }) => `::${command.replace(/^::/, '').replace(/::(\w+)$/, ' $1')}`,
    ),
  ];
  for (const name of names)
    rowsOf(
      declarations.findLast(({ command }) => command.endsWith(name)),
      declarations,
      rows,
    );
  return rows;
}

/** A command with no list, or an empty one that is taken for whole, would never be in an audit. */
function score(command, { options: labelled, open = false, file }, declarations) {
  const named = declarations.filter(
    (each) => each.command.endsWith(command) && (!file || each.file === file),
  );
  const declaration = named.findLast((each) => each.command === command) ?? named.at(-1);
  const rows = [...rowsOf(declaration, declarations)];
  const found = [
    ...new Map(rows.flatMap(({ options }) => options.map((each) => [each.name, each]))).values(),
  ];
  const complete = rows.every((row) => row.complete);
  const real = labelled.split(' ');
  const missed = real.filter((word) => !found.some((option) => reads(option, word)));
  const state = found.length === 0 ? (complete ? 'absent' : 'unknown') : complete ? 'whole' : 'partial';
  const invented = found
    .filter((option) => !real.some((word) => reads(option, word)))
    .map(({ name }) => name);
  return {
    command,
    real,
    found,
    missed,
    invented,
    state,
    isWhole: missed.length === 0 && !open,
    lost: rows.flatMap(({ lost = [] }) => lost).slice(0, 3),
  };
}

function report(scores) {
  const total = (key) => scores.reduce((sum, each) => sum + each[key].length, 0);
  const share = (part, whole) => `${part}/${whole} (${((100 * part) / whole).toFixed(1)}%)`;
  const count = (test) => scores.filter(test).length;
  for (const { command, missed, invented, state, isWhole, lost = [] } of scores) {
    if (missed.length + invented.length === 0 && isWhole === (state === 'whole')) continue;
    const parts = [
      missed.length > 0 && `missed ${missed.join(' ')}`,
      invented.length > 0 && `not real ${invented.join(' ')}`,
      ...lost.map(({ reason, line }) => `line ${line}: ${reason}`),
    ];
    console.log(`  ${command}: ${[state, ...parts.filter(Boolean)].join('; ')}`);
  }
  console.log(`\n${scores.length} commands of ${Object.keys(codeBases).length} code bases`);
  console.log(`  options found                  ${share(total('real') - total('missed'), total('real'))}`);
  console.log(
    `  found options that are real    ${share(total('found') - total('invented'), total('found'))}`,
  );
  console.log(
    `  commands with all options      ${share(
      count(({ missed }) => missed.length === 0),
      scores.length,
    )}`,
  );
  console.log(`  commands absent                ${count(({ state }) => state === 'absent')}`);
  console.log(
    `  partial lists shown as whole   ${count(({ state, isWhole }) => state === 'whole' && !isWhole)}`,
  );
  console.log(
    `  whole lists marked as partial  ${share(
      count(({ state, isWhole }) => state !== 'whole' && isWhole),
      count(({ isWhole }) => isWhole),
    )}`,
  );
}

if (flag === '--candidates') {
  for (const name of Object.keys(codeBases))
    for (const each of candidates(path.join(folder, name), seed))
      console.log(`${name}\t${each.name}\t${each.page}`);
} else {
  report(
    Object.entries(codeBases).flatMap(([name, { commands }]) => {
      const declarations = declarationsOf(path.join(folder, name));
      return Object.entries(commands).map(([command, label]) => score(command, label, declarations));
    }),
  );
}
