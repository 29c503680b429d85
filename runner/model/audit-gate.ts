/** What keeps the option audit from passing a gate of 100%, even when every known option is covered. */
import { listState, type Audit, type AuditKey } from './audit';

/** How many commands a message names. `options.json` has them all. */
const MAX_NAMED = 10;

function isAuditKey(key: string): key is AuditKey {
  return key === 'options' || key === 'values' || key === 'pairs';
}

/**
 * Why `--min KEY=LEAST` is not met whatever the totals are, or undefined. 100% claims that nothing is untested,
 * which takes whole lists. A lower gate is a share of what is known.
 */
export function unsettledLists(audit: Audit | undefined, key: string, least: number): string | undefined {
  if (!audit || !isAuditKey(key) || least < 100) return undefined;
  const open = Object.entries(audit.commands).filter(([, command]) => listState(command) !== 'whole');
  const leftOut = audit.leftOut ?? [];
  if (open.length + leftOut.length === 0) return undefined;
  const lines = [
    ...open.map(([name, command]) => `${command.specLine ?? name}`),
    ...leftOut.map((name) => `${name} (left out of the audit)`),
  ];
  const subject = lines.length === 1 ? '1 command' : `${lines.length} commands`;
  return [
    `--min ${key}=${least} is not met: ${subject} may have options that the audit does not know.`,
    ...(open.length > 0
      ? ['Check each line, add what is missing, and put it in the file of --api-spec:']
      : []),
    ...lines.slice(0, MAX_NAMED).map((line) => `  ${line}`),
    ...(lines.length > MAX_NAMED
      ? [`  and ${lines.length - MAX_NAMED} more: see specLine in options.json`]
      : []),
  ].join('\n');
}
