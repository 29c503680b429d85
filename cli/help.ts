/** The help of `tcl-test` itself: examples first, then the flags that most people need, then all the rest. */
import { Help, type Command } from 'commander';

/** Flags that leave their own group for the first screen, in this order. */
export const MOST_USED = ['match', 'failed', 'watch', 'verbose', 'reporter', 'min', 'tclsh'];

const EXAMPLES = `Examples:
  tcl-test                          run every test file, with coverage
  tcl-test tests/db.test:12         run the test on that line
  tcl-test --reporter html          also write coverage/html/index.html
  tcl-test --diff main --min changed=90
                                    fail if the changed lines are untested
  tcl-test cover -- make test       measure a command that you already use
  tcl-test mutate                   find changes that no test would notice`;

const NOTES = `
In a folder, test files are *.test, *.test.tcl, *_test.tcl, *-test.tcl and
test_*.tcl. A file that you name always runs.

With no path, the html, lcov and cobertura reporters write into --out, and the
others to standard output.

Flags marked … may be repeated. Each is also a camelCase key of tcl-test.json,
and a flag beats the file. Globs are relative to the root: the folder that
holds tcl-test.json, else the current one.

Exit codes: 0 all well; 1 a test failed, a file did not finish, no test ran or
a --min was missed; 2 wrong usage, bad config or no interpreter; 130 interrupted.`;

/** Commander puts the arguments first and the commands last. Here the commands follow the first group of flags. */
function formatHelp(command: Command, helper: Help): string {
  const sections = Help.prototype.formatHelp.call(helper, command, helper).trimEnd().split('\n\n');
  const rank = (section: string): number => {
    const at = ['Usage:', 'Run Tcl', 'Examples:', 'Most used:', 'Commands:'].findIndex((start) =>
      section.startsWith(start),
    );
    return at >= 0 ? at : section.startsWith('Options:') ? 6 : 5;
  };
  return `${[...sections, EXAMPLES].sort((a, b) => rank(a) - rank(b)).join('\n\n')}\n${NOTES}\n`;
}

export function withHelp(command: Command): Command {
  return command
    .description('Run Tcl test files, each in its own interpreter, and measure what they cover.')
    .configureHelp({ formatHelp, subcommandTerm: (subcommand) => subcommand.name() });
}
