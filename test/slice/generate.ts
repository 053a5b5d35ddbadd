// Small untidy programs that always end: jumps, overlapping and recursive PERFORMs, ALTER, REDEFINES and tables.
import fc from 'fast-check';
import { program } from '../support/cobol.js';

const DATA = `
  01  FUEL PIC 99 VALUE 6.
  01  A PIC 99 VALUE 1.
  01  B PIC 99 VALUE 2.
  01  K PIC 9 VALUE 1.
      88  K-LOW VALUE 1.
  01  G.
      05  G1 PIC 99 VALUE 3.
      05  G2 PIC 99 VALUE 4.
      05  G3 PIC 99 VALUE 5.
  01  R REDEFINES G.
      05  R1 PIC 999.
      05  R2 PIC 999.
  01  H VALUE "060708".
      05  T PIC 99 OCCURS 3.
  01  BUFFER PIC X(6) VALUE "091011".
  01  TURNS.
      05  I1 PIC 9.
      05  I2 PIC 9.`;

const PARAGRAPHS = 7;
const variable = fc.constantFrom('A', 'B', 'G1', 'G2', 'G3', 'R1', 'R2', 'T (1)', 'T (3)', 'T (K)');
const number = fc.integer({ min: 0, max: 9 });
const operand = fc.oneof(variable, number);
const paragraph = fc.integer({ min: 0, max: PARAGRAPHS - 1 });
const group = fc.constantFrom('G', 'H', 'BUFFER');
const condition = fc.oneof(
  fc.tuple(variable, fc.constantFrom('<', '>', 'NOT ='), operand).map((parts) => parts.join(' ')),
  fc.constantFrom('K-LOW', 'A = 1', 'A < 3 OR > 7'),
);

/** Each statement is a function of the paragraph that it stands in, and gives lines. */
const from = (arbitraries, lines) =>
  fc.tuple(...arbitraries).map((values) => (here) => lines(here, ...values));
const expand = (statements, here) => statements.flatMap((each) => each(here)).map((line) => `  ${line}`);
/** Only what goes backward can repeat, so that alone spends fuel. */
const fuelled = (isBackward, line) =>
  isBackward ? ['IF FUEL > 0', '  SUBTRACT 1 FROM FUEL', `  ${line}`, 'END-IF'] : [line];

const assignment = fc.oneof(
  from([operand, variable], (_, a, b) => [`MOVE ${a} TO ${b}`]),
  from([operand, variable], (_, a, b) => [`ADD ${a} TO ${b}`]),
  from([variable, operand], (_, a, b) => [`COMPUTE ${a} = ${b} * 2 + 1`]),
  from([group, group], (_, a, b) => [
    a === b ? `INITIALIZE ${a === 'BUFFER' ? 'G' : a}` : `MOVE ${a} TO ${b}`,
  ]),
  from([fc.integer({ min: 1, max: 3 })], (_, k) => [`MOVE ${k} TO K`]),
  from([fc.integer({ min: 1, max: 4 })], (_, at) => [`MOVE G (${at}:3) TO BUFFER (2:3)`]),
);
const perform = from(
  [paragraph, fc.constantFrom(0, 0, 0, 1, 2), fc.constantFrom('', '', '', ' 2 TIMES')],
  (here, first, more, loop) =>
    fuelled(first <= here, `PERFORM P${first} THRU P${Math.min(first + more, PARAGRAPHS - 1)}${loop}`),
);
const jump = fc.oneof(
  { weight: 5, arbitrary: from([paragraph], (here, to) => fuelled(to <= here, `GO TO P${to}`)) },
  from([paragraph, paragraph], (here, a, b) =>
    fuelled(Math.min(a, b) <= here, `GO TO P${a} P${b} DEPENDING ON K`),
  ),
  from([fc.constantFrom('STOP RUN', 'EXIT PARAGRAPH', 'GO TO GATE')], (_, line) =>
    fuelled(line.endsWith('GATE'), line),
  ),
  from([paragraph], (_, to) => [`ALTER GATE TO PROCEED TO P${to}`]),
);

function statement(depth, jumps) {
  const simple = [
    { weight: 8, arbitrary: assignment },
    { weight: 3, arbitrary: perform },
    { weight: jumps, arbitrary: jump },
  ];
  if (depth === 0) return fc.oneof(...simple);
  const block = fc.array(statement(depth - 1, jumps), { minLength: 1, maxLength: 2 });
  const counter = `I${depth}`;
  return fc.oneof(
    ...simple,
    from([condition, block], (here, test, then) => [`IF ${test}`, ...expand(then, here), 'END-IF']),
    from([condition, block, block], (here, test, a, b) => [
      `IF ${test}`,
      ...expand(a, here),
      'ELSE',
      ...expand(b, here),
      'END-IF',
    ]),
    from([variable, block, block], (here, subject, a, b) => [
      `EVALUATE ${subject}`,
      'WHEN 1 THRU 4',
      ...expand(a, here),
      'WHEN 5 THRU 20',
      ...expand(b, here),
      'END-EVALUATE',
    ]),
    from([variable, block], (here, target, then) => [
      `ADD 95 TO ${target} ON SIZE ERROR`,
      ...expand(then, here),
      'END-ADD',
    ]),
    from([fc.array(assignment, { minLength: 1, maxLength: 2 }), condition], (here, body, test) => [
      `PERFORM VARYING ${counter} FROM 1 BY 1 UNTIL ${counter} > 2`,
      `  IF ${test} EXIT PERFORM END-IF`,
      ...expand(body, here),
      'END-PERFORM',
    ]),
  );
}

const sentence = (jumps) =>
  fc.oneof(
    { weight: 8, arbitrary: statement(2, jumps) },
    from([condition, assignment], (here, test, rest) => [`IF ${test} NEXT SENTENCE END-IF`, ...rest(here)]),
  );

/** The source, and the line of its one DISPLAY. */
export const untidyProgram = fc
  .constantFrom(0, 1, 3)
  .chain((jumps) =>
    fc.tuple(
      fc.array(fc.array(sentence(jumps), { minLength: 1, maxLength: 3 }), {
        minLength: PARAGRAPHS + 1,
        maxLength: PARAGRAPHS + 1,
      }),
      fc.integer({ min: 0, max: PARAGRAPHS }),
      fc.oneof(variable, group),
      fc.boolean(),
    ),
  )
  .map(([bodies, place, shown, stopsEarly]) => {
    const text = (sentences, index) => [
      ...sentences.map((each) => `${each(index - 1).join('\n')}.`),
      ...(index === place ? [`DISPLAY "@@" ${shown}.`] : []),
      ...(index === 0 && stopsEarly ? ['PERFORM P0 THRU P2.', 'PERFORM P3 THRU P6.', 'STOP RUN.'] : []),
    ];
    const procedure = [
      ...bodies.flatMap((sentences, index) => [
        index === 0 ? 'MAIN.' : `P${index - 1}.`,
        ...text(sentences, index)
          .flatMap((each) => each.split('\n'))
          .map((line) => `    ${line}`),
      ]),
      'FINISH.\n    STOP RUN.\nGATE.\n    GO TO FINISH.',
    ].join('\n');
    const source = program({ data: DATA, procedure });
    return { source, line: source.split('\n').findIndex((each) => each.includes('"@@"')) + 1 };
  });
