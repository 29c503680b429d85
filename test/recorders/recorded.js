// Runs a program under --record, and reads what was recorded in a form that is short to compare.
const { project } = require('../support/project');

/** `files` must hold `a.test`. Throws unless the run passes with no warning. */
function record(t, what, files, flags = []) {
  const p = project(t, files);
  const { code, report } = p.report(['--record', what, ...flags]);
  if (code !== 0 || report.warnings.length > 0)
    throw new Error(`the run did not go well: ${JSON.stringify(report, null, 1)}`);
  return p;
}

/** Each variable as "reads writes unsets arrayOps". */
function variables(p) {
  const { variables: table, neverRead, partial } = p.json('coverage/variables.json');
  const counts = Object.entries(table).map(([name, { reads, writes, unsets, arrayOps }]) => [
    name,
    `${reads} ${writes} ${unsets} ${arrayOps}`,
  ]);
  return { counts: Object.fromEntries(counts), neverRead, partial };
}

/** Each call site as "caller > callee N× file:line", sorted. */
function calls(p) {
  return p
    .json('coverage/calls.json')
    .edges.flatMap(({ caller, callee, calls: total, sites }) => {
      const unplaced = sites.reduce((left, site) => left - site.calls, total);
      return [
        ...sites.map((site) => `${caller} > ${callee} ${site.calls}× ${site.file}:${site.line}`),
        ...(unplaced === 0 ? [] : [`${caller} > ${callee} ${unplaced}×`]),
      ];
    })
    .sort();
}

module.exports = { calls, record, variables };
