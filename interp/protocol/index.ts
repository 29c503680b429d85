/**
 * Every event and question between the agent and the runner. The agent sends an event with `Emit TYPE FIELD…`, and
 * asks with `Ask TYPE FIELD…`. A test compares those calls with the tables here.
 */
import type { Decoded, Layout } from './fields';
import * as calls from './calls';
import * as core from './core';
import * as coverage from './coverage';
import * as hosts from './hosts';
import * as mutation from './mutation';
import * as options from './options';
import * as runners from './runners';
import * as sources from './sources';
import * as stubs from './stubs';
import * as tracelog from './tracelog';
import * as variables from './variables';

/** One for each folder of the agent. */
export const MODULES = [
  core,
  runners,
  sources,
  coverage,
  options,
  calls,
  variables,
  tracelog,
  hosts,
  stubs,
  mutation,
];

type Module = (typeof MODULES)[number];

type Members<Table> =
  Table extends Record<string, Layout>
    ? { [Type in keyof Table]: { type: Type } & Decoded<Table[Type]> }[keyof Table]
    : never;

export interface Sender {
  pid: number;
  /** Tells the interpreters of one process apart. The first is `main`. */
  interp: string;
}

export type AgentEvent = Members<Module['events']> & Sender;

/** Its sender waits for the answer. `wording` is its type and its fields, as they were sent. */
export type Question = Members<Module['questions']> & Sender & { questionId: number; wording: string };

export type Message = AgentEvent | Question;

export type MessageOf<Type extends Message['type']> = Extract<Message, { type: Type }>;

export function isQuestion(message: Message): message is Question {
  return 'questionId' in message;
}
