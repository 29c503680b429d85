/** The measured files of a run. Each is read and outlined once for each way in which Tcl loads it. */
import { readFileSync } from 'node:fs';
import { buildOutline } from '../../../interp/outline/build';
import type { Outline } from '../../../interp/outline/outline';
import { decodeSource, MAX_SOURCE_BYTES, type SourceText } from '../../../interp/syntax/source-text';
import { Lines } from '../../../interp/syntax/lines';
import { orUndefined, TclSyntaxError } from '../../../interp/syntax/parse';
import { causeOf } from '../../model/user-error';
import { projectPath, statOf } from '../../files/paths';
import type { Source } from '../recorder';
import type { Settings } from '../../config/settings';

/** How a file is being loaded. */
export interface Load {
  absolute: string;
  encoding: string;
  namespace: string;
  /** Commands that hide core ones. */
  shadows: string[];
}

/** One content of a file, loaded in one way. */
export interface OutlinedFile extends Source {
  id: number;
  decoded: SourceText;
}

export class OutlinedFiles {
  readonly byId: OutlinedFile[] = [];
  /** What could not be measured, by file. */
  readonly warnings = new Map<string, Set<string>>();
  private readonly known = new Map<string, { bytes: Buffer; file: OutlinedFile | undefined }>();

  /** Outlines made ahead of time, for the usual way of loading a file. Each is used once. */
  private readonly parsedAhead = new Map<string, Outline | undefined>();

  /** `study` sees each outline as it is made. */
  constructor(
    private readonly settings: Settings,
    private readonly study?: (outline: Outline) => void,
  ) {}

  /** Whatever is wrong with the file is left for `open` to say, since it may never be loaded. */
  parseAhead(absolute: string): void {
    const stat = statOf(absolute);
    if (this.parsedAhead.has(absolute) || !stat?.isFile() || stat.size > MAX_SOURCE_BYTES) return;
    let decoded: SourceText | undefined;
    try {
      decoded = decodeSource(readFileSync(absolute), 'utf-8');
    } catch {
      return;
    }
    this.parsedAhead.set(absolute, decoded && orUndefined(() => this.build(decoded.text, '::', [])));
  }

  warn(absolute: string, warning: string): undefined {
    this.warnings.set(absolute, (this.warnings.get(absolute) ?? new Set<string>()).add(warning));
  }

  /** Undefined, with a warning, for a file that cannot be measured. */
  open(load: Load): OutlinedFile | undefined {
    const { absolute } = load;
    const path = projectPath(this.settings.root, absolute);
    if ((statOf(absolute)?.size ?? 0) > MAX_SOURCE_BYTES) {
      return this.warn(
        absolute,
        `${path} is not measured: it is larger than ${MAX_SOURCE_BYTES / 2 ** 20} MB.`,
      );
    }
    let bytes: Buffer;
    try {
      bytes = readFileSync(absolute);
    } catch (error) {
      return this.warn(absolute, `${path} is not measured: ${causeOf(error)}.`);
    }
    const key = JSON.stringify(load);
    const known = this.known.get(key);
    if (known?.bytes.equals(bytes)) return known.file;
    const file = this.outline(load, path, bytes);
    this.known.set(key, { bytes, file });
    return file;
  }

  private build(text: string, namespace: string, shadows: string[]): Outline {
    const outline = buildOutline(text, { namespace, shadows, shapes: this.settings.shapes });
    this.study?.(outline);
    return outline;
  }

  private outline(
    { absolute, encoding, namespace, shadows }: Load,
    path: string,
    bytes: Buffer,
  ): OutlinedFile | undefined {
    const decoded = decodeSource(bytes, encoding);
    if (!decoded)
      return this.warn(absolute, `${path} is not measured: tcl-test cannot read it as ${encoding}.`);
    const lines = new Lines(decoded.text);
    const ready = namespace === '::' && shadows.length === 0 ? this.parsedAhead.get(absolute) : undefined;
    this.parsedAhead.set(absolute, undefined);
    try {
      const outline = ready?.text === decoded.text ? ready : this.build(decoded.text, namespace, shadows);
      for (const { offset, message } of outline.flaws.slice(0, 5)) {
        this.warn(absolute, `${path}:${lines.line(offset)}: ${message}. The body around it is not measured.`);
      }
      const file = {
        id: this.byId.length,
        path,
        absolute,
        outline,
        lines,
        decoded: { ...decoded, text: outline.text },
      };
      this.byId.push(file);
      return file;
    } catch (error) {
      if (!(error instanceof TclSyntaxError)) throw error;
      return this.warn(
        absolute,
        `${path}:${lines.line(error.offset)}: ${error.message}. The file runs as it is, and is not measured.`,
      );
    }
  }
}
