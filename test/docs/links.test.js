// Every link of the manual leads to a file and a heading, and the index leads to every page.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { repository } = require('../support/project');
const { page, pages } = require('./pages');

/** As GitHub makes them. */
function anchorsOf(name) {
  const slugs = Array.from(page(name).prose.matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, at) => {
    const earlier = slugs.slice(0, at).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

function linksOf({ name, prose }) {
  return Array.from(prose.replace(/`[^`]+`/g, '').matchAll(/\]\(([^)\s]+)\)/g), ([, written]) => written)
    .filter((written) => !/^https?:/.test(written))
    .map((written) => {
      const [file, anchor] = written.split('#');
      return { written, anchor, target: file ? path.posix.join(path.posix.dirname(name), file) : name };
    });
}

function resolves({ target, anchor }) {
  return fs.existsSync(path.join(repository, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

t.test('links and anchors resolve', async (t) => {
  const broken = pages.flatMap((page) =>
    linksOf(page)
      .filter((link) => !resolves(link))
      .map(({ written }) => `${page.name}: ${written}`),
  );
  t.strictSame(broken, []);
});

t.test('the files of the repository that a page names are there', async (t) => {
  const named = /(?<![\w/.-])(?:bench|examples|interp|reporters|runner|scripts|\.ci)\/[\w./-]*\w/g;
  const missing = pages.flatMap(({ name, text }) =>
    (text.match(named) ?? [])
      .filter((file) => !fs.existsSync(path.join(repository, file)))
      .map((file) => `${name}: ${file}`),
  );
  t.strictSame(missing, []);
});

t.test('the index in the README lists every page', async (t) => {
  const { name, prose } = page('README.md');
  const listed = linksOf({ name, prose: prose.split('\n## The manual\n')[1] }).map(({ target }) => target);
  t.strictSame(
    pages.map(({ name }) => name).filter((name) => name.startsWith('docs/') && !listed.includes(name)),
    [],
  );
});
