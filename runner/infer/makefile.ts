/** Reads the recipe of a Makefile's test target. Nothing is run: what only make or a shell could know is `UNKNOWN`. */

/** Stands for text that could not be worked out. */
export const UNKNOWN = '\ue000';

const TARGETS = ['test', 'tests', 'check', 'unittest', 'unit-test', 'runtests'];
const DEEPEST = 20;

interface Rule {
  needs: string[];
  recipe: string[];
}

interface Conditional {
  isOn: boolean;
  /** This branch or an earlier one holds. */
  wasTaken: boolean;
}

/** The end of the reference that opens at `start`, or -1. */
function closing(text: string, start: number): number {
  const open = text[start];
  const close = open === '(' ? ')' : '}';
  for (let at = start, depth = 0; at < text.length; at++) {
    if (text[at] === open) depth++;
    else if (text[at] === close && --depth === 0) return at;
  }
  return -1;
}

class Makefile {
  private readonly variables = new Map<string, string>();
  private readonly rules = new Map<string, Rule>();
  /** Bounds the work on variables that refer to each other. */
  private expansions = 0;
  readonly exported = new Set<string>();

  constructor(
    text: string,
    private readonly folder: string,
  ) {
    let open: Rule[] = [];
    const conditionals: Conditional[] = [];
    for (const line of text.replace(/\\\r?\n[ \t]*/g, ' ').split(/\r?\n/)) {
      if (this.readConditional(line, conditionals) || conditionals.some(({ isOn }) => !isOn)) continue;
      if (line.startsWith('\t'))
        for (const rule of open) rule.recipe.push(line.replace(/^[\s@+-]+(?![A-Z_]+@)/, ''));
      else if (!/^\s*(?:#|$)/.test(line)) open = this.read(line.replace(/\s+#.*/, ''));
    }
  }

  /** False for any other line. */
  private readConditional(line: string, conditionals: Conditional[]): boolean {
    const [, turn, test, operand = ''] =
      /^ *(?:(else|endif)\b\s*)?(?:(ifn?(?:eq|def))\b\s*([^#]*?))?\s*(?:#.*)?$/.exec(line) ?? [];
    if (!turn && !test) return false;
    const wasTaken = turn ? (conditionals.pop()?.wasTaken ?? false) : false;
    if (turn === 'endif') return true;
    const isOn = !wasTaken && (!test || this.holds(test, operand));
    conditionals.push({ isOn, wasTaken: wasTaken || isOn });
    return true;
  }

  /** What only a build could know is taken to be set, and to equal nothing that is written out. */
  private holds(test: string, operand: string): boolean {
    const isNegated = test.startsWith('ifn');
    const text = this.expand(operand);
    if (test.endsWith('def')) return Boolean(this.variables.get(text) ?? process.env[text]) !== isNegated;
    const [, left = '', right = ''] =
      /^\(([^,]*),(.*)\)$/.exec(text) ?? /^["'](.*)["']\s+["'](.*)["']$/.exec(text) ?? [];
    return (left.trim() === right.trim()) !== isNegated;
  }

  /** The files that it has a rule for. */
  get targets(): string[] {
    return [...this.rules.keys()].flatMap((target) => this.expand(target).match(/\S+/g) ?? []);
  }

  /** The rules that a line opens. */
  private read(line: string): Rule[] {
    const [, exported, name, operator, value = ''] =
      /^\s*(export\s+)?([\w.-]+)\s*(?:([:?+!]{0,2}=)\s*(.*))?$/.exec(line) ?? [];
    if (name) {
      if (exported) this.exported.add(name);
      const earlier = this.variables.get(name);
      if (!operator || (operator === '?=' && (earlier !== undefined || process.env[name]))) return [];
      if (operator === '+=') this.variables.set(name, `${earlier ?? ''} ${value}`.trim());
      else if (operator === '!=') this.variables.set(name, UNKNOWN);
      else this.variables.set(name, operator === '=' ? value : this.expand(value).replaceAll('$', '$$$$'));
      return [];
    }
    const [, targets = '', needs = '', recipe] = /^([^:=]+)::?([^=;]*)(?:;(.*))?$/.exec(line) ?? [];
    return (targets.match(/\S+/g) ?? []).map((target) => {
      const rule = this.rules.get(target) ?? { needs: [], recipe: [] };
      rule.needs.push(...(needs.match(/\S+/g) ?? []));
      if (recipe) rule.recipe.push(recipe);
      this.rules.set(target, rule);
      return rule;
    });
  }

  expand(text: string, depth = 0): string {
    if (depth > DEEPEST || ++this.expansions > 20_000) return UNKNOWN;
    let result = '';
    for (let at = 0; at < text.length; at++) {
      if (text[at] !== '$') result += text[at];
      else if (!'({'.includes(text[++at] ?? '$')) result += text[at] === '$' ? '$' : UNKNOWN;
      else {
        const end = closing(text, at);
        if (end < 0) return result + UNKNOWN;
        result += this.valueOf(this.expand(text.slice(at + 1, end), depth + 1), depth + 1);
        at = end;
      }
    }
    return result;
  }

  private valueOf(reference: string, depth: number): string {
    const defined = this.variables.get(reference);
    if (defined !== undefined) return this.expand(defined, depth);
    if (/^(?:CURDIR|PWD|shell\s+pwd)$/.test(reference)) return this.folder;
    const [, call, argument = ''] = /^(\w+)\s+(.*)$/s.exec(reference) ?? [];
    if (call === 'abspath' || call === 'realpath')
      return argument.startsWith('/') ? argument : `${this.folder}/${argument}`;
    if (call === 'shell') return /^(?:which|command -v)\s+(\S+)/.exec(argument)?.[1] ?? UNKNOWN;
    return /^[\w.-]+$/.test(reference) ? (process.env[reference] ?? '') : UNKNOWN;
  }

  /** A target's own lines, then those of the targets for tests that it needs. */
  recipeOf(target: string, seen = new Set<string>()): string[] {
    const rule = this.rules.get(target);
    if (!rule || seen.has(target)) return [];
    seen.add(target);
    const needed = rule.needs.filter((name) => /test|check/i.test(name));
    return [
      ...rule.recipe.map((line) => this.expand(line)),
      ...needed.flatMap((name) => this.recipeOf(name, seen)),
    ];
  }
}

export interface MakeRecipe {
  /** Lines for the shell. */
  lines: string[];
  env: Record<string, string>;
}

/** `folder` is where make would run. */
export function testRecipe(text: string, folder: string): MakeRecipe {
  const makefile = new Makefile(text, folder);
  return {
    lines: TARGETS.map((target) => makefile.recipeOf(target)).find((lines) => lines.length > 0) ?? [],
    env: Object.fromEntries([...makefile.exported].map((name) => [name, makefile.expand(`$(${name})`)])),
  };
}

export function makesFile(text: string, folder: string, path: string): boolean {
  return new Makefile(text, folder).targets.includes(path);
}
