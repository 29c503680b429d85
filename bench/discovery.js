// Compares option discovery with tcllib's manual pages, on seeded draws of 60 documented commands.
// Usage: node bench/discovery.js TCLLIB MAN3, such as /usr/share/tcltk/tcllib1.21 /usr/share/man/man3 on Debian.
const fs = require('node:fs');
const path = require('node:path');
const { discover } = require('../dist/interp/options/discover');
const { Linker } = require('../dist/interp/options/discover/link');
const { resolveDeclarations } = require('../dist/interp/options/discover/resolve');
const { buildOutline } = require('../dist/interp/outline/build');
const { orUndefined } = require('../dist/interp/syntax/parse');
const { stringMatch } = require('../dist/interp/syntax/string-match');
const { labels, seed, withoutOptions } = require('./discovery/labels.json');
const { shuffledCommands } = require('./discovery/manuals');

const DRAW = 60;
const ROUNDS = 5;

/** The result of some work, and the least CPU time that it takes, in ms. */
function timed(work) {
  let result;
  let least = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const before = process.cpuUsage();
    result = work();
    const { user, system } = process.cpuUsage(before);
    least = Math.min(least, (user + system) / 1000);
  }
  return [result, Math.round(least)];
}

function discoverAll(library) {
  const texts = fs
    .readdirSync(library, { recursive: true })
    .filter((name) => name.endsWith('.tcl'))
    .map((name) => [name.replaceAll(path.sep, '/'), fs.readFileSync(path.join(library, name), 'utf8')]);
  const [outlines, outlining] = timed(() =>
    texts
      .map(([path, text]) => ({ path, outline: orUndefined(() => buildOutline(text)) }))
      .filter(({ outline }) => outline),
  );
  const [files, discovering] = timed(() =>
    outlines.map((file) => ({ ...file, declarations: discover(file.outline) })),
  );
  const [declarations, resolving] = timed(() => {
    const linked = new Linker().link(files);
    return resolveDeclarations(new Map(files.map(({ path }, at) => [path, linked[at]])));
  });
  console.log(
    `${texts.length} files, CPU ms: outlines ${outlining}, discovery ${discovering}, resolving ${resolving}`,
  );
  return declarations;
}

function reads({ name, aliases, patterns = [] }, word) {
  return [name, ...aliases].includes(word) || patterns.some((pattern) => stringMatch(pattern, word));
}

/** `key` and `file` say where a command is defined, if under another name or more than once. */
function score(command, declarations) {
  if (!Object.hasOwn(labels, command)) throw new Error(`${command} has no label: is this tcllib 1.21?`);
  const { manual, alsoAccepted = '', key = command, file } = labels[command];
  const options =
    declarations.findLast((found) => found.command === key && (!file || found.file === file))?.options ?? [];
  const documented = manual.split(' ');
  const undocumented = options.filter((option) => !documented.some((word) => reads(option, word)));
  return {
    command,
    documented,
    found: options,
    missed: documented.filter((word) => !options.some((option) => reads(option, word))),
    undocumented,
    invented: undocumented.map(({ name }) => name).filter((name) => !alsoAccepted.split(' ').includes(name)),
  };
}

function report(title, scores) {
  const total = (key) => scores.reduce((sum, each) => sum + each[key].length, 0);
  const share = (less, whole) =>
    `${total(whole) - total(less)}/${total(whole)} (${(100 - (100 * total(less)) / total(whole)).toFixed(1)}%)`;
  console.log(`\n${title}: ${scores.length} commands`);
  console.log(`  documented options found  ${share('missed', 'documented')}`);
  console.log(`  found options real        ${share('invented', 'found')}`);
  console.log(`  found options documented  ${share('undocumented', 'found')}`);
  for (const { command, missed, invented } of scores) {
    if (missed.length > 0) console.log(`  missed    ${command} ${missed.join(' ')}`);
    if (invented.length > 0) console.log(`  not real  ${command} ${invented.join(' ')}`);
  }
}

const [library, manuals] = process.argv.slice(2);
if (!manuals) {
  console.error('usage: node bench/discovery.js TCLLIB MAN3');
  process.exit(2);
}
const declarations = discoverAll(library);
const commands = shuffledCommands(manuals, seed).map(({ command }) => command);
console.log(`${commands.length} commands in the manual pages mention options`);
const drawn = commands.filter((command) => !withoutOptions.includes(command));
for (const [index, title] of ['First tuning draw', 'Second tuning draw', 'Fresh draw'].entries())
  report(
    title,
    drawn.slice(index * DRAW, (index + 1) * DRAW).map((command) => score(command, declarations)),
  );
