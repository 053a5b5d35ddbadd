import { readMember } from '../../../src/estate/members/read-member.js';

/** Reads a member named MAIN, with `others` as the members that it can find. */
export const factsOf = (language, text, others = {}) =>
  readMember({ path: 'MAIN', text }, language, ({ name }) =>
    name in others ? { path: name, text: others[name] } : undefined,
  );

export const lines = (...texts) => `${texts.join('\n')}\n`;

/** A line that goes on, in the assembler's format. */
export const continued = (text) => `${text.padEnd(71)}X`;

export const faults = ({ diagnostics }) =>
  diagnostics.map(({ file, line, message }) => `${file}:${line} ${message}`);

export const uses = (facts) =>
  facts.uses.map(
    ({ by, access, kind, name, isUnresolved }) =>
      `${by.name} ${access} ${kind} ${name}${isUnresolved ? '?' : ''}`,
  );

export const definitions = (facts) =>
  facts.definitions.map(
    ({ kind, name, parent, offset, size }) =>
      `${kind} ${parent ? `${parent.name}.` : ''}${name}${offset === undefined ? '' : ` ${offset}+${size}`}`,
  );
