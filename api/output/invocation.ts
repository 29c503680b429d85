/** Works out what the user would type to start this program again, since `tcl-test` is not always on their PATH. */
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join, relative } from 'node:path';
import type { Invocation } from '../../reporters/reporter';

const LOCAL_BIN = join('node_modules', '.bin');

function withParents(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...withParents(dirname(folder))];
}

function program(cwd: string): string[] {
  const script = realpathSync(process.argv[1] ?? '.');
  const holdsUs = (folder: string): boolean => {
    const command = join(folder, 'tcl-test');
    return process.platform === 'win32'
      ? existsSync(`${command}.cmd`)
      : existsSync(command) && realpathSync(command) === script;
  };
  // npm and npx add folders to the PATH that the user's shell does not have.
  const shellPath = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.endsWith(LOCAL_BIN));
  if (shellPath.some(holdsUs)) return ['tcl-test'];
  if (withParents(cwd).some((folder) => holdsUs(join(folder, LOCAL_BIN)))) return ['npx', 'tcl-test'];
  const near = relative(cwd, script);
  // The single executable is its own script, and needs no Node.
  if (script === realpathSync(process.execPath)) return [near.length < script.length ? `./${near}` : script];
  return ['node', near.length < script.length ? near : script];
}

export function invocation(): Invocation {
  const cwd = process.cwd();
  // `npm test` moves to the package's folder, and leaves the shell where it was.
  const { INIT_CWD: shell = cwd, npm_package_json: manifest } = process.env;
  const moved = shell !== cwd && manifest === join(cwd, 'package.json');
  return { program: program(cwd), cwd, changeTo: moved ? relative(shell, cwd) : undefined };
}
