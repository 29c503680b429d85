/** Finds out which tcltest a command is likely to load, so that `agent/hosts/late.tcl` can be offered in its place. */
import { spawnSync } from 'node:child_process';
import { isPlainTclsh, isTclProgram, textOf } from './host-command';

export interface TcltestModule {
  /** The version of Tcl, as `8.6`. */
  tcl: string;
  version: string;
}

/** Undefined when the command is Tcl itself, and so has no one to change its TCL_LIBRARY. */
export function tcltestModule(command: string[], tclsh: string[]): TcltestModule | undefined {
  if (isTclProgram(command[0])) return undefined;
  const ofTea = /^TCLSH_PROG[ \t]*=[ \t]*([^\s$]+)[ \t]*$/m.exec(textOf('Makefile'))?.slice(1) ?? [];
  const given = isPlainTclsh(tclsh) ? tclsh : [];
  for (const program of new Set([...ofTea.filter((word) => isPlainTclsh([word])), ...given, 'tclsh'])) {
    const input = 'puts "[info tclversion] [package require tcltest]"';
    const { stdout } = spawnSync(program, { input, encoding: 'utf8', timeout: 10_000 });
    const [, tcl, version] = /^(\d+\.\d+) ([\d.]+)\s*$/.exec(stdout ?? '') ?? [];
    if (tcl && version) return { tcl, version };
  }
  return undefined;
}
