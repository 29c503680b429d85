/**
 * Leaves answers where `interp/agent/core/shared.tcl` finds them, so that a process need not wait for the runner to
 * repeat itself. An answer that is missing there, or whose files have changed, is asked for as usual.
 */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { tclPath } from '../../interp/locations';
import type { Question } from '../../interp/protocol';
import { MAX_SOURCE_BYTES } from '../../interp/syntax/source-text';
import { Spelled, toTcl, type TclValue } from '../../interp/syntax/words';
import type { Workspace } from '../execute/workspace';
import { statOf } from '../files/paths';
import { tclStampOf } from '../files/stamps';
import type { Recorder, Recording, Sharing } from './recorder';

/** The sum of its 32-bit words, which any Tcl works out quickly. Two questions of one name displace each other. */
function nameOf(wording: string): string {
  const bytes = Buffer.from(`${wording}\0\0\0`);
  let sum = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) sum += bytes.readUInt32LE(at);
  return String(sum);
}

function contentOf(path: string): Buffer | undefined {
  const stat = statOf(path);
  try {
    return stat?.isFile() && stat.size <= MAX_SOURCE_BYTES ? fs.readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** What tells that a file is still as it was: its stamp, or else its bytes until the second at which it has one. */
type Proof = { path: string } & ({ stamp: string } | { content: Buffer; until: number });

function proofOf(path: string): Proof | undefined {
  const { stamp, until } = tclStampOf(path);
  if (stamp !== undefined) return { path, stamp };
  const content = contentOf(path);
  return content && { path, content, until };
}

function holds(proof: Proof | undefined): proof is Proof {
  if (!proof) return false;
  if ('stamp' in proof) return tclStampOf(proof.path).stamp === proof.stamp;
  return contentOf(proof.path)?.equals(proof.content) === true;
}

interface Shelf {
  recorder: Recorder;
  sharing: Sharing;
  /** The version that the answers in `paths` were given at. */
  version: number;
  paths: Set<string>;
}

/** It stands before the recorders that share, and puts their questions to them. */
export class SharedAnswers implements Recorder {
  readonly module = 'core/shared';
  readonly setting: TclValue;
  private readonly folder: string;
  private readonly shelves: Shelf[];
  /** By file: where its content was last saved. */
  private readonly saved = new Map<string, string>();

  constructor(
    private readonly workspace: Workspace,
    recorders: Recorder[],
  ) {
    this.folder = workspace.fresh('answers');
    fs.mkdirSync(this.folder);
    this.shelves = recorders.flatMap((recorder) => {
      const { sharing } = recorder;
      return sharing ? { recorder, sharing, version: sharing.version(), paths: new Set<string>() } : [];
    });
    const topics = this.shelves.flatMap(({ sharing }) => sharing.topics);
    this.setting = { folder: tclPath(this.folder), topics };
  }

  answer(question: Question): TclValue | undefined {
    this.withdrawOutdated();
    if (question.type === 'shared-check') return '';
    const shelf = this.shelves.find(({ sharing }) => sharing.topics.includes(question.type));
    if (!shelf) return undefined;
    const { recorder, sharing, version } = shelf;
    const proofs = (sharing.files?.(question) ?? []).map(proofOf);
    const answer = recorder.answer?.(question);
    this.withdrawOutdated();
    if (answer === undefined || shelf.version !== version || sharing.isFinal?.(answer) === false)
      return answer;
    if (!proofs.every(holds)) return answer;
    const spelled = typeof answer === 'object' ? new Spelled(answer) : answer;
    // The process that asked goes on first.
    setImmediate(() => sharing.version() === version && this.share(shelf, question, spelled, proofs));
    return spelled;
  }

  begin(): Recording {
    this.withdrawOutdated();
    return { accept: () => undefined, keep: () => undefined };
  }

  finish(): void {}

  private share(shelf: Shelf, { wording }: Question, answer: TclValue, proofs: Proof[]): void {
    const path = join(this.folder, nameOf(wording));
    try {
      const checks = proofs.flatMap((proof) => [
        tclPath(proof.path),
        ...('stamp' in proof
          ? ['Stamp', proof.stamp]
          : ['Content', [tclPath(this.save(proof.path, proof.content)), proof.until]]),
      ]);
      fs.writeFileSync(`${path}.new`, [wording, toTcl(checks), toTcl(answer)].join('\n'));
      fs.renameSync(`${path}.new`, path);
      shelf.paths.add(path);
    } catch {
      // The run has ended, or Windows will not replace a file that a process is reading. The answer goes unshared.
    }
  }

  private save(path: string, content: Buffer): string {
    const last = this.saved.get(path);
    if (last !== undefined && contentOf(last)?.equals(content)) return last;
    const copy = this.workspace.fresh('content');
    fs.writeFileSync(copy, content);
    this.saved.set(path, copy);
    return copy;
  }

  private withdrawOutdated(): void {
    for (const shelf of this.shelves) {
      const version = shelf.sharing.version();
      if (version === shelf.version) continue;
      shelf.version = version;
      // Emptied, since Windows removes no file that a process is reading.
      for (const path of shelf.paths) fs.writeFileSync(path, '');
      shelf.paths.clear();
    }
  }
}
