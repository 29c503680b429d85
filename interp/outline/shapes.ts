/**
 * The table of command shapes. Braces do not make a word a script: only a row here does.
 *
 * A usage line holds the command's name and then, for each argument:
 *
 * - `BODY`: a script that runs in the caller's frame; `SCRIPT`: one that runs in some other frame
 * - `EXPR`: an expression, whose `[…]` may take bodies; `LAMBDA`: the first argument of `apply`
 * - `ARMS`: a list of patterns and bodies, in the grammar of `expect`
 * - `'word'`: that very word; `'a|b'`: either
 * - `name`, `args`, `owner`: the name, parameters and class of what is being defined
 * - `LEVEL`, `DELAY`, `SQL`, `EVENT`: a word that reads as one; `COMPUTED`: one with a `$` or `[…]`; `OPTION`: one with a dash
 * - any other word: one argument; `?word?`: one or none; `...`: any number
 *
 * In place of a name, `*` stands for an object or a handle, which has any name.
 *
 * `if`, `switch`, `case` and `try` have a grammar that no such line can state: see `clauses.ts`.
 */
import type { Proc } from './outline';

/** The language of a script: plain Tcl, or the body of a class definition. */
export type Dialect = 'tcl' | 'oo' | 'snit' | 'itcl' | 'nx';

export interface Shape {
  usage: string;
  /** The dialect in which the command has this meaning. By default, any. */
  within?: Dialect;
  /** The body is that of a proc, or of a method of the owner. */
  defines?: Proc['system'];
  /** The body runs in the namespace `name`, or is the definition of the class `owner`. */
  opens?: 'namespace' | Exclude<Dialect, 'tcl'>;
  /** The words after `owner`, or after the command's name, are one command of this dialect. */
  prefixes?: Exclude<Dialect, 'tcl'>;
  /** Tcl loses the body's place in the file. */
  unlocated?: true;
  /** The arguments are patterns and bodies, in the grammar of this command of Expect. */
  arms?: 'expect' | 'interact';
  /** The script is kept as text, to be compared or read back. `agent/sources/kept.tcl` hides its counters. */
  kept?: true;
  /** An empty body means that there is none, so it gets no counter. */
  emptyIsNone?: true;
  /** What the `*` of the usage line must look like. */
  receiver?: RegExp;
  /** The command is not Tcl's own, so a project may well have another of that name. */
  ofHost?: true;
  /** The command is a proc of a well-known library, so a proc of its name hides nothing. */
  isProc?: true;
  /** The namespace that the body runs in, if it is always the same. */
  runsIn?: string;
  /** The namespace in which the name has this meaning. By default, any. */
  calledFrom?: string;
}

const core: Shape[] = [
  { usage: 'proc name args SCRIPT', defines: 'proc' },
  { usage: 'apply LAMBDA ...' },
  { usage: "coroutine word 'apply|::apply' LAMBDA ..." },
  { usage: "tailcall 'apply|::apply' LAMBDA ..." },
  { usage: "namespace 'eval' name SCRIPT", opens: 'namespace' },
  { usage: 'for BODY EXPR BODY BODY' },
  { usage: 'foreach ... BODY' },
  { usage: 'lmap ... BODY' },
  { usage: 'while EXPR BODY' },
  { usage: 'catch BODY ?result? ?options?' },
  { usage: 'expr EXPR' },
  { usage: "dict 'for|map' variables dictionary BODY" },
  { usage: "dict 'filter' dictionary 'script' variables BODY" },
  { usage: "dict 'with' variable ... BODY" },
  { usage: "dict 'update' variable key local ... BODY" },
  { usage: "array 'for' variables array BODY" },
  { usage: 'eval BODY' },
  { usage: 'time BODY ?count?' },
  { usage: 'uplevel ?LEVEL? SCRIPT' },
  { usage: 'after DELAY SCRIPT', kept: true },
  { usage: "fileevent channel 'readable|writable' SCRIPT", kept: true },
  { usage: "chan 'event' channel 'readable|writable' SCRIPT", kept: true },
];

const DATABASE = /^(?!.*(interp|slave|child)).*(db|database|sql|conn)/i;

const hosts: Shape[] = [
  ...['expect', 'expect_user', 'expect_tty', 'expect_before', 'expect_after', 'expect_background'].map(
    (name): Shape => ({ usage: `${name} ...`, arms: 'expect' }),
  ),
  { usage: 'interact ...', arms: 'interact' },
  { usage: 'remote_expect board timeout ARMS', isProc: true },
  { usage: 'bind tag EVENT SCRIPT', kept: true },
  { usage: "wm 'protocol' window protocol SCRIPT", kept: true },
  { usage: "* 'instate' state SCRIPT" },
  { usage: "* 'eval' SQL ?array? SCRIPT" },
  { usage: "* 'eval' ?'-withoutnulls'? COMPUTED ?array? SCRIPT", receiver: DATABASE },
  { usage: "* 'transaction' ?'deferred|immediate|exclusive'? SCRIPT", receiver: DATABASE },
  { usage: "* 'foreach' variable ... SCRIPT", receiver: /db|database|stmt|statement|result/i },
  { usage: 'foreach_in_collection variable collection SCRIPT' },
  { usage: 'redirect ... target SCRIPT' },
];

const tclOO: Shape[] = [
  { usage: "oo::class 'create' owner SCRIPT", opens: 'oo' },
  { usage: "oo::class 'new' SCRIPT", opens: 'oo' },
  { usage: "oo::abstract 'create' owner SCRIPT", opens: 'oo' },
  { usage: "oo::singleton 'create' owner SCRIPT", opens: 'oo' },
  { usage: "oo::configurable 'create' owner SCRIPT", opens: 'oo' },
  { usage: "my 'eval' SCRIPT", unlocated: true },
  { usage: 'oo::define owner SCRIPT', opens: 'oo' },
  { usage: 'oo::objdefine owner SCRIPT', opens: 'oo' },
  { usage: 'oo::define owner ...', prefixes: 'oo' },
  { usage: 'oo::objdefine owner ...', prefixes: 'oo' },
  { within: 'oo', usage: "method name ?'-export|-unexport|-private'? args SCRIPT", defines: 'oo' },
  { within: 'oo', usage: 'classmethod name args SCRIPT', defines: 'oo', unlocated: true },
  { within: 'oo', usage: 'constructor args SCRIPT', defines: 'oo', emptyIsNone: true },
  { within: 'oo', usage: 'destructor SCRIPT', defines: 'oo', emptyIsNone: true },
  {
    within: 'oo',
    usage: "property name '-get|-set' SCRIPT ?'-get|-set'? ?SCRIPT?",
    defines: 'oo',
    unlocated: true,
  },
  { within: 'oo', usage: 'initialise SCRIPT', unlocated: true },
  { within: 'oo', usage: 'initialize SCRIPT', unlocated: true },
  { within: 'oo', usage: 'self SCRIPT', opens: 'oo' },
  { within: 'oo', usage: 'private SCRIPT', opens: 'oo' },
  { within: 'oo', usage: 'self ...', prefixes: 'oo' },
  { within: 'oo', usage: 'private ...', prefixes: 'oo' },
];

const snit: Shape[] = [
  { usage: 'snit::type owner SCRIPT', opens: 'snit' },
  { usage: 'snit::widget owner SCRIPT', opens: 'snit' },
  { usage: 'snit::widgetadaptor owner SCRIPT', opens: 'snit' },
  { usage: 'snit::method owner name args SCRIPT', defines: 'snit' },
  { usage: 'snit::typemethod owner name args SCRIPT', defines: 'snit' },
  { within: 'snit', usage: 'method name args SCRIPT', defines: 'snit' },
  { within: 'snit', usage: 'typemethod name args SCRIPT', defines: 'snit' },
  { within: 'snit', usage: 'proc name args SCRIPT', defines: 'snit' },
  { within: 'snit', usage: 'constructor args SCRIPT', defines: 'snit' },
  { within: 'snit', usage: 'destructor SCRIPT', defines: 'snit' },
  { within: 'snit', usage: 'typeconstructor SCRIPT', defines: 'snit' },
  { within: 'snit', usage: 'onconfigure name args SCRIPT', defines: 'snit' },
  { within: 'snit', usage: 'oncget name SCRIPT', defines: 'snit' },
];

const itcl: Shape[] = [
  { usage: 'itcl::class owner SCRIPT', opens: 'itcl' },
  { usage: 'itcl::body name args SCRIPT', defines: 'itcl' },
  { usage: 'itcl::configbody name SCRIPT', defines: 'itcl' },
  { within: 'itcl', usage: 'method name args SCRIPT', defines: 'itcl' },
  { within: 'itcl', usage: 'proc name args SCRIPT', defines: 'itcl' },
  { within: 'itcl', usage: 'constructor args ?BODY? SCRIPT', defines: 'itcl' },
  { within: 'itcl', usage: 'destructor SCRIPT', defines: 'itcl' },
  { within: 'itcl', usage: 'variable name value SCRIPT', defines: 'itcl', emptyIsNone: true },
  {
    within: 'itcl',
    usage: "itk_option 'define' name resource class value SCRIPT",
    defines: 'itcl',
    emptyIsNone: true,
  },
  { usage: "itk_component 'add' ?'-protected|-private'? component SCRIPT ?SCRIPT?" },
  ...['public', 'protected', 'private'].flatMap((level): Shape[] => [
    { within: 'itcl', usage: `${level} SCRIPT`, opens: 'itcl' },
    { within: 'itcl', usage: `${level} ...`, prefixes: 'itcl' },
  ]),
];

const CLASS = /(^|::)[A-Z]\w*$/;
const NX_METHOD = "?'object'? 'method' name args ?'-returns'? ?type? SCRIPT";

const nx: Shape[] = [
  // The body may be left out, and then the last word is an option or its value.
  { usage: "nx::Class 'create' word ... OPTION ?value?" },
  { usage: "nx::Object 'create' word ... OPTION ?value?" },
  { usage: "nx::Class 'create' owner ... SCRIPT", opens: 'nx' },
  { usage: "nx::Object 'create' owner ... SCRIPT", opens: 'nx' },
  { within: 'nx', usage: ":method name args ?'-returns'? ?type? SCRIPT", defines: 'nx' },
  ...[':public', ':protected', ':private', ':object'].map((word): Shape => ({
    within: 'nx',
    usage: `${word} ${NX_METHOD}`,
    defines: 'nx',
  })),
  { usage: `* 'public|protected|private' ${NX_METHOD}`, defines: 'nx', receiver: CLASS },
  { usage: "* 'instproc' name args SCRIPT", defines: 'nx' },
];

/** The first row that fits is taken. Tcl loses the place of a body that is stored, rebuilt, or run from C. */
export const SHAPES: readonly Shape[] = [
  ...tclOO,
  ...[...snit, ...itcl, ...nx].map((shape): Shape => ({ ...shape, unlocated: true })),
  ...core.map((shape): Shape => (shape.kept ? { ...shape, unlocated: true } : shape)),
  ...hosts.map((shape): Shape => ({ ...shape, unlocated: true, ofHost: true })),
];

/** How a user writes a list of patterns and bodies. */
export const ARMS_USAGE = '{pattern BODY ...}';

/** A row for a usage line from the user's config. With `name` and `args` in it, the command defines a proc. */
export function userShape(usage: string): Shape {
  const words = usage.replace(ARMS_USAGE, 'ARMS').trim().split(/\s+/);
  const defines = words.includes('name') && words.includes('args');
  // Nothing says in which frame the user's command runs the body.
  const row = words.map((word, index) => (index > 0 && word === 'BODY' ? 'SCRIPT' : word)).join(' ');
  return { usage: row, unlocated: true, ...(defines && { defines: 'user' }) };
}
