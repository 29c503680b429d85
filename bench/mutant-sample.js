// Reads the mutants of a mutation.json, and draws a seeded sample of them.
const { createHash } = require('node:crypto');
const fs = require('node:fs');

/** Each with the path and the source of its file. */
function mutantsIn(report) {
  const { files } = JSON.parse(fs.readFileSync(report, 'utf8'));
  return Object.entries(files).flatMap(([path, { source, mutants }]) =>
    mutants.map((mutant) => ({ ...mutant, path, source })),
  );
}

/** A mutant's place in the draw rests on its id alone, so it stays when other mutants come or go. */
function draw(mutants, seed, size) {
  const place = ({ id }) => createHash('sha256').update(`${seed} ${id}`).digest('hex');
  return mutants.toSorted((a, b) => place(a).localeCompare(place(b))).slice(0, size);
}

module.exports = { draw, mutantsIn };
