/** Gives a suite that needs a display one of its own, where there is none. */
import { basename, delimiter, dirname, join } from 'node:path';
import type { Settings } from '../config/settings';
import { statOf } from '../files/paths';

export const NO_DISPLAY = /no display name and no \$DISPLAY|couldn't connect to display/;

export const GET_XVFB =
  'Install xvfb-run (`apt install xvfb`, or `dnf install xorg-x11-server-Xvfb`), and tcl-test will use it.';

export function isInstalled(program: string): boolean {
  if (program !== basename(program)) return statOf(program)?.isFile() ?? false;
  return (process.env.PATH ?? '')
    .split(delimiter)
    .some((folder) => folder && statOf(join(folder, program))?.isFile());
}

export function lacksDisplay({ env }: Pick<Settings, 'env'>): boolean {
  const isSet = Boolean(process.env.DISPLAY) || env.some(({ name }) => name === 'DISPLAY');
  return !isSet && process.platform !== 'win32' && process.platform !== 'darwin';
}

/** Undefined if there is no xvfb-run, or the command has it already. */
export function withDisplay(command: string[]): string[] | undefined {
  if (command.some((word) => basename(word) === 'xvfb-run') || !isInstalled('xvfb-run')) return undefined;
  return ['xvfb-run', '-a', ...command];
}

/** The wish that belongs to this tclsh, if it is installed. */
export function wishFor(command: string[]): string[] | undefined {
  const [program = '', ...rest] = command;
  if (rest.length > 0 || !basename(program).startsWith('tclsh')) return undefined;
  const name = basename(program).replace('tclsh', 'wish');
  const wish = program === basename(program) ? name : join(dirname(program), name);
  return isInstalled(wish) ? [wish] : undefined;
}
