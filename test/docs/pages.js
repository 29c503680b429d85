// Reads the pages of the manual.
const fs = require('node:fs');
const path = require('node:path');
const { repository } = require('../support/project');

const FENCED = /^ *```(\w*)\n([^]*?)^ *```$/gm;

function markdownIn(folder) {
  return fs
    .readdirSync(path.join(repository, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => path.posix.join(folder, name));
}

/** A block's `example` is the last `examples/NAME` that the page names before it. */
function page(name) {
  const text = fs.readFileSync(path.join(repository, name), 'utf8').replaceAll('\r\n', '\n');
  const blocks = Array.from(text.matchAll(FENCED), ({ 1: language, 2: body, index }) => {
    const proseBefore = text.slice(0, index).replace(FENCED, '```');
    return { language, body, proseBefore, example: proseBefore.match(/(?<=\bexamples\/)[\w-]+/g)?.at(-1) };
  });
  return { name, text, blocks, prose: text.replace(FENCED, '') };
}

const examples = fs.readdirSync(path.join(repository, 'examples')).map((name) => `examples/${name}`);
const pages = ['.', 'docs', ...examples].flatMap(markdownIn).map(page);

/** The cells of each row of a page's tables. */
function rowsOf(name) {
  return page(name)
    .prose.split('\n')
    .filter((line) => line.startsWith('| '))
    .map((line) =>
      line
        .split(/(?<!\\)\|/)
        .slice(1, -1)
        .map((cell) => cell.trim().replaceAll('\\|', '|')),
    );
}

/** What stands in backticks. */
const codeSpans = (text) => Array.from(text.matchAll(/`([^`]+)`/g), ([, code]) => code);

module.exports = { codeSpans, page, pages, rowsOf };
