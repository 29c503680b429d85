// How much of a project's code is in the coverage totals, judged by a seeded sample of lines.
//
//   node bench/totals.js FOLDER lines     prints the sample, with no word of how each line was counted
//   node bench/totals.js FOLDER named     prints a sample of the words that are named as unmeasured
//   node bench/totals.js FOLDER           scores both against totals/labels.json
//
// FOLDER holds one checkout for each project. Nothing is run: the files are outlined as `--include` outlines them.
const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const { OutlinedFiles } = require('../dist/runner/measure/sources/outlined-files');
const { selectSources } = require('../dist/runner/measure/sources/selection');

const SEED = 10;
const LINES = 50;
const WORDS = 10;

function sample(items, count) {
  if (items.length <= count) return items;
  const indexes = fc.uniqueArray(fc.noBias(fc.nat(items.length - 1)), { minLength: count, maxLength: count });
  const [chosen] = fc.sample(indexes, { seed: SEED, numRuns: 1 });
  return chosen.sort((a, b) => a - b).map((index) => items[index]);
}

async function survey(root) {
  const settings = { root, include: [], exclude: [], setup: [], lib: [], shapes: [] };
  const outlines = new OutlinedFiles(settings);
  const [lines, named] = [[], []];
  for (const absolute of (await selectSources(settings, [])).sources()) {
    const file = outlines.open({ absolute, encoding: 'utf-8', namespace: '::', shadows: [] });
    const text = file?.outline.text ?? fs.readFileSync(absolute, 'utf8');
    const rows = text.split('\n');
    const name = path.relative(root, absolute);
    const linesOf = (offsets) => new Set(offsets.map((offset) => file.lines.line(offset)));
    const inTotal = linesOf(file?.outline.statements.map(({ start }) => start) ?? []);
    const unmeasured = linesOf(file?.unmeasured.flatMap(({ statements }) => statements) ?? []);
    rows.forEach((row, index) => {
      // Blank lines, comments and lone braces are no code in anyone's reading.
      if (/^\s*(#|[{}\]\s]*$)/.test(row)) return;
      const state = inTotal.has(index + 1)
        ? 'total'
        : !file || unmeasured.has(index + 1)
          ? 'named'
          : 'neither';
      lines.push({ place: `${name}:${index + 1}`, state, shown: [rows[index - 1] ?? '', row] });
    });
    for (const { start, end, command, shape } of file?.unmeasured ?? [])
      named.push({
        place: `${name}:${file.lines.line(start)}`,
        shown: [shape ?? command, text.slice(start, end)],
      });
  }
  return { lines, named };
}

function share(part, whole) {
  return `${part} of ${whole}${whole ? ` (${((100 * part) / whole).toFixed(1)}%)` : ''}`;
}

async function main([folder, mode]) {
  if (!folder) throw new Error('usage: node bench/totals.js FOLDER [lines|named]');
  const labels = mode ? undefined : require('./totals/labels.json');
  const sum = { code: 0, total: 0, known: 0, words: 0, wrong: 0 };
  for (const project of fs.readdirSync(folder).sort()) {
    const { lines, named } = await survey(fs.realpathSync(path.join(folder, project)));
    if (mode) {
      console.log(`== ${project}: ${lines.length} lines, ${named.length} named words`);
      const squeezed = (text) =>
        text
          .trim()
          .replace(/[ \t]+/g, ' ')
          .replaceAll('\n', '⏎');
      const chosen = mode === 'lines' ? sample(lines, LINES) : sample(named, WORDS);
      for (const { place, shown } of chosen)
        console.log(
          `${place}\t${squeezed(shown[0]).slice(-50)}\t» ${squeezed(shown[1]).slice(0, mode === 'lines' ? 70 : 150)}`,
        );
      continue;
    }
    if (!labels[project]) throw new Error(`${project} has no labels`);
    const { notCode, namedCode, namedNotCode } = labels[project];
    const code = sample(lines, LINES).filter(({ place }) => !notCode.includes(place));
    const words = sample(named, WORDS).map(({ place }) => place);
    const unlabelled = words.filter((place) => ![...namedCode, ...namedNotCode].includes(place));
    if (unlabelled.length > 0) throw new Error(`${project}: label ${unlabelled.join(', ')}`);
    const row = {
      code: code.length,
      total: code.filter(({ state }) => state === 'total').length,
      known: code.filter(({ state }) => state !== 'neither').length,
      words: words.length,
      wrong: words.filter((place) => namedNotCode.includes(place)).length,
    };
    for (const key of Object.keys(sum)) sum[key] += row[key];
    const missed = code
      .filter(({ state }) => state !== 'total')
      .map(({ place, state }) => `${place} (${state})`);
    console.log(project, JSON.stringify(row), missed.join(' '));
  }
  if (mode) return;
  console.log(
    `In the total: ${share(sum.total, sum.code)}. In the total or named: ${share(sum.known, sum.code)}.`,
  );
  console.log(`Named words that are not code: ${share(sum.wrong, sum.words)}.`);
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
