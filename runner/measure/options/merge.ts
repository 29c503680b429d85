/** Joins the audits of several runs into the audit that one run of all their files would have given. */
import type { Declaration } from '../../../interp/options/declaration';
import { knowledgeOf } from '../../../interp/options/discover/link';
import type { Audit } from '../../model/audit';
import type { AuditEvidence, Found } from '../../model/audit-evidence';
import { compareText, sortedRecord } from '../../model/order';
import { withSortedKeys } from '../../model/sorted-keys';
import { findings } from './findings';
import { Observations } from './observations';

function union(...lists: (string[] | undefined)[]): string[] {
  return [...new Set(lists.flatMap((list) => list ?? []))].sort();
}

export function joinFound(known: Found | undefined, found: Found): Found {
  return {
    kind: known?.kind ?? found.kind,
    names: union(known?.names, found.names),
    declarations: known?.declarations.length ? known.declarations : found.declarations,
    probed: known?.probed ?? found.probed,
  };
}

/**
 * One file has other declarations in each namespace that it is sourced in. Of two accounts of one definition, the one
 * that tells more is kept: its run had the files of more helpers.
 */
export function joinDeclarations(files: [path: string, Declaration[]][]): AuditEvidence['files'] {
  const joined = new Map<string, Declaration[]>();
  const keyOf = ({ command, offset }: Declaration): string => `${offset} ${command}`;
  for (const [path, declarations] of files) {
    const known = joined.get(path);
    if (!known) joined.set(path, declarations);
    else {
      const best = new Map(known.map((declaration) => [keyOf(declaration), declaration]));
      const commands = new Set(known.map(({ command }) => command));
      for (const declaration of declarations) {
        const rival = best.get(keyOf(declaration));
        if (rival ? tellsMore(declaration, rival) : !commands.has(declaration.command))
          best.set(keyOf(declaration), declaration);
      }
      joined.set(
        path,
        [...best.values()].sort((a, b) => a.offset - b.offset || compareText(a.command, b.command)),
      );
    }
  }
  return sortedRecord(joined);
}

function tellsMore(a: Declaration, b: Declaration): boolean {
  return (
    (knowledgeOf([a]) - knowledgeOf([b]) ||
      compareText(JSON.stringify(withSortedKeys(a)), JSON.stringify(withSortedKeys(b)))) > 0
  );
}

export function joinEvidence(all: AuditEvidence[]): AuditEvidence {
  const observations = new Observations();
  const found = new Map<string, Found>();
  const complaints = new Map<string, string[]>();
  for (const evidence of all) {
    observations.join(evidence.observed);
    for (const [name, its] of Object.entries(evidence.found))
      found.set(name, joinFound(found.get(name), its));
    for (const [name, options] of Object.entries(evidence.complaints))
      complaints.set(name, union(complaints.get(name), options));
  }
  return {
    patterns: union(...all.map(({ patterns }) => patterns)),
    spec: all.find(({ spec }) => spec)?.spec,
    files: joinDeclarations(all.flatMap(({ files }) => Object.entries(files))),
    excluded: union(...all.map(({ excluded }) => excluded)),
    unwatched: union(...all.map(({ unwatched }) => unwatched)),
    found: sortedRecord(found),
    complaints: sortedRecord(complaints),
    observed: withSortedKeys(observations.commands),
  };
}

export function mergeAudits(audits: Audit[]): Audit {
  return findings(joinEvidence(audits.map(({ evidence }) => evidence))).audit;
}
