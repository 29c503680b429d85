// Runs `tcl-test mutate` in a scratch project, and reads its mutation.json.
const { TCLTEST, project } = require('../support/project');

/** A project with one source file and one test file that loads it. */
function library(t, source, tests, others = {}) {
  return project(t, {
    'lib.tcl': source,
    'tests/lib.test': `${TCLTEST}source lib.tcl\n${tests}\ncleanupTests\n`,
    ...others,
  });
}

/** `status` gives the status of the one mutant whose description matches. */
function mutate(p, args = [], given) {
  const result = p.run(['mutate', '-j', '1', ...args], given);
  const report = p.exists('coverage/mutation.json') ? p.json('coverage/mutation.json') : undefined;
  const mutants = Object.values(report?.files ?? {}).flatMap((file) => file.mutants);
  const find = (pattern) => {
    const found = mutants.filter(({ description }) => pattern.test(description));
    if (found.length !== 1)
      throw new Error(`${found.length} mutants match ${pattern}\n${result.stdout}${result.stderr}`);
    return found[0];
  };
  return { ...result, report, mutants, find, status: (pattern) => find(pattern).status };
}

module.exports = { library, mutate };
