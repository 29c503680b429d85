/** OpenSTA's and OpenROAD's `parse_key_args COMMAND args keys {-a} flags {-b} ?UNKNOWN_IS_ERROR?`. */
import type { Handler, Idiom } from '../flow/frame';
import { newTable } from '../flow/tables';
import { isOptionName, literalsOf, placeOf, textOf } from '../flow/values';

const parseKeyArgs: Handler = (frame, call) => {
  const [, variable, keyArray, keys, flagArray, flags, strict] = call.args;
  const words = frame.wordsNamed(variable);
  // Other projects have a command of this name, whose tables have rows.
  const isOwn = [keys, flags].every((list) =>
    literalsOf(list?.value).texts.every(({ text }) => isOptionName(text)),
  );
  if (!words || !isOwn || call.args.length < 4) return frame.handlers.other(frame, call);
  const { findings } = words.source;
  const reading = { ...placeOf(words), interleaved: true, abbreviations: true };
  for (const [array, list, takes] of [
    [keyArray, keys, 1],
    [flagArray, flags, 0],
  ] as const) {
    const { texts, exact } = list ? literalsOf(list.value) : { texts: [], exact: true };
    for (const { text, offset } of texts)
      if (isOptionName(text))
        findings.add({ spelling: text, offset, idiom: 'parse_key_args', takes, reading });
    if (!exact) findings.lose('its table of options is not all known');
    const filled = { words, idiom: 'parse_key_args', defaults: new Set<string>(), checked: true };
    frame.assign(textOf(array), { ...newTable(), filled });
  }
  findings.tabled = true;
  findings.closed ||= !strict || textOf(strict) === '1';
  return undefined;
};

export const keyArgs: Idiom = {
  commands: { parse_key_args: parseKeyArgs, 'sta::parse_key_args': parseKeyArgs },
};
