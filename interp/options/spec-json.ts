/** The JSON form of an `--api-spec`: each command has a usage line, several, or an object that spells it out. */
import * as v from 'valibot';
import { lineAt, parseJson, type JsonError } from '../syntax/json-text';
import { SpecError, specForm, type SpecForm } from './spec';
import { isOptionName, parseArguments, type Usage, type UsageOption } from './usage-line';

const Count = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(1000));
const OptionName = v.pipe(v.string(), v.check(isOptionName, 'expected an option, with its dash'));

const Option = v.strictObject({
  takes: v.optional(Count),
  values: v.optional(v.array(v.string())),
  aliases: v.optional(v.array(OptionName), []),
});

const Command = v.strictObject({
  usage: v.optional(v.string(), ''),
  options: v.optional(v.unknown()),
  exclusive: v.optional(v.array(v.array(OptionName)), []),
  leading: v.optional(Count),
  trailing: v.optional(Count),
  interleaved: v.optional(v.boolean()),
  endMarker: v.optional(v.boolean()),
  abbreviations: v.optional(v.boolean()),
  ignoreCase: v.optional(v.boolean()),
});

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function checked<S extends v.GenericSchema>(schema: S, value: unknown, where: string): v.InferOutput<S> {
  const result = v.safeParse(schema, value);
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = v.getDotPath(issue);
  if (issue.expected === 'never') throw new SpecError(`${where}: unknown key "${path}"`);
  throw new SpecError(`${where}${path ? `, ${path}` : ''}: ${issue.message}`);
}

/** With neither `takes` nor `values`, the next word is the option's value unless it is an option too. */
function option(name: string, described: unknown, where: string): UsageOption {
  checked(OptionName, name, where);
  const given = Array.isArray(described) ? { values: described } : described;
  const { takes, values, aliases } = checked(Option, given, where);
  if (values?.length) return { name, aliases, takes: Math.max(takes ?? 1, 1), values: [...new Set(values)] };
  return takes === undefined ? { name, aliases, takes: 1, valueOptional: true } : { name, aliases, takes };
}

function spelledOut(name: string, described: unknown): Usage {
  const { usage: line, options = {}, exclusive, ...reading } = checked(Command, described, name);
  const listed = isObject(options) ? [] : checked(v.array(v.string()), options, `${name}, options`);
  const usage = parseArguments([line, ...listed.map((phrase) => `?${phrase}?`)].join(' '));
  const keyed = Object.entries(isObject(options) ? options : {});
  return {
    ...usage,
    options: [...usage.options, ...keyed.map(([key, value]) => option(key, value, `${name}, ${key}`))],
    exclusive: [...usage.exclusive, ...exclusive],
    reading: { ...usage.reading, ...reading },
    unplaced: line === '' && reading.leading === undefined && reading.interleaved === undefined,
  };
}

export function parseJsonSpec(text: string): SpecForm[] {
  let data: unknown;
  try {
    data = parseJson(text);
  } catch (error) {
    const { message, line } = error as JsonError;
    throw new SpecError(`not valid JSON: ${message}`, line);
  }
  const commands = isObject(data) && isObject(data.commands) ? data.commands : data;
  if (!isObject(commands)) throw new SpecError('expected an object whose keys are commands');
  let offset = 0;
  let line = 1;
  return Object.entries(commands).flatMap(([name, described]) => {
    const found = text.indexOf(JSON.stringify(name), offset);
    if (found >= 0) {
      line += lineAt(text.slice(offset, found), found - offset) - 1;
      offset = found;
    }
    if (isObject(described)) return [specForm(name, spelledOut(name, described), line)];
    const lines = checked(v.array(v.string()), typeof described === 'string' ? [described] : described, name);
    return lines.map((usage) => specForm(name, parseArguments(usage), line));
  });
}
