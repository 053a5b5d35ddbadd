import { refuse } from '../source/diagnostic.js';
import { placeOf, textOf } from '../syntax/token.js';
import type { Statement } from '../syntax/tree/index.js';
import { callDifference, compareRuns } from './compare.js';
import { messages } from './messages.js';
import { landmarksOf, movedStatements, type Placed } from './moved.js';
import { Side, type SideSources } from './side.js';
import type { Run } from './run/run.js';
import { Trial, type TrialOptions } from './trial.js';
import { emptyVerification, recordedNames, type Verification } from './verification.js';

/** By the mainframe's custom, lower codes are warnings. */
const FAILURE_CODE = 8;
const PREPARATORY = ['open', 'close', 'display', 'accept', 'exhibit'];

/** A routine that the original's side records is recorded on the other too. */
export function loadSides(
  original: SideSources,
  result: SideSources,
  { record }: TrialOptions,
): [Side, Side] {
  const wanted = new Set(record.map((name) => name.toUpperCase()));
  const before = new Side(original, (name) => wanted.has(name));
  const after = new Side(result, (name) => before.missing.has(name));
  for (const [name, { call, model }] of after.missing)
    if (!before.missing.has(name) && call.program.kind === 'text')
      refuse(messages.missingModule(name), placeOf(model.unit.tokens[call.start]!));
  return [before, after];
}

/**
 * Runs both sides on the same inputs and compares all that they do. Throws a Refusal if one cannot be run.
 * `isMove` is false for a change that is not meant to move any I/O; all of it then counts as moved.
 */
export async function verify(
  original: SideSources,
  result: SideSources,
  options: TrialOptions,
  isMove = true,
): Promise<Verification> {
  const [before, after] = loadSides(original, result, options);
  const moved = movedStatements(before.models, isMove ? after.models : []);
  const watched = landmarksOf(before);
  const trial = new Trial(before, options);
  try {
    await trial.compile([
      { name: 'original', side: before, watched, probes: [] },
      { name: 'result', side: after, watched: new Set(), probes: [] },
    ]);
    return trial.completed(await runAll(trial, moved));
  } finally {
    trial.close();
  }
}

async function runAll(trial: Trial, moved: readonly Placed[]): Promise<Verification> {
  const outcome = emptyVerification();
  const { compared } = outcome;
  const exercised = new Set<Statement>();
  const recorded = new Set<string>();
  const endings = new Set<string>();
  let objection: string | undefined;
  let isProven = false;

  for (let isWanted = true; isWanted;) {
    const a = await trial.runOriginal(++outcome.runs);
    const doubt = objectionTo(a, moved);
    objection ??= doubt;
    if (a.isTimedOut) break;
    let position = 0;
    const b = await trial.runResult((call) => {
      const expected = a.calls[position++];
      return callDifference(expected, call, position, trial.views) ? undefined : expected!.reply;
    });
    // A result that goes on where the original was cut short has not differed.
    if (a.isCut) b.calls.splice(a.calls.length);

    const { differences, written } = compareRuns(a, b, trial.files, trial.views);
    for (const { statement } of moved) if (a.reached.has(statement)) exercised.add(statement);
    for (const name of recordedNames(a.calls)) recorded.add(name);
    endings.add(a.ending);
    compared.calls += recordedNames(a.calls).length;
    compared.outputLines += a.stdout.reduce((count, byte) => count + Number(byte === 0x0a), 0);
    compared.files = [...written].map(([name, records]) => ({ name, records }));
    outcome.differences = differences;
    isProven ||= !doubt;
    isWanted =
      differences.length === 0 &&
      trial.wantsAnotherRun(outcome.runs, a, isProven && exercised.size === moved.length);
  }

  compared.endings = [...endings].sort();
  outcome.recorded = [...recorded].sort();
  outcome.moved = moved.map(({ statement, model: { unit } }) => {
    const { file, line, column } = placeOf(unit.tokens[statement.start]!);
    const text = textOf(unit.tokens, statement.start, statement.branches[0]?.start ?? statement.end);
    return { file, line, column, text, isExercised: exercised.has(statement) };
  });
  const [difference] = outcome.differences;
  if (difference)
    return { ...outcome, verdict: 'differs', reason: `the sides differ at ${difference.subject}` };
  if (!isProven) return { ...outcome, reason: objection! };
  return { ...outcome, verdict: 'pass', reason: 'the result behaves as the original does' };
}

/** Why a run of the original would prove nothing, even if the result did the same. */
function objectionTo(run: Run, moved: readonly Placed[]): string | undefined {
  const exercised = moved.filter(({ statement }) => run.reached.has(statement));
  const lacking =
    run.missingInputs.size > 0 ? `, for want of data for ${[...run.missingInputs].join(', ')}` : '';
  const hasFailed = run.code! >= FAILURE_CODE;
  const transfers = exercised.filter(({ statement }) => !PREPARATORY.includes(statement.kind)).length;
  if (!run.isComplete) return `the original did not finish, but came to ${run.ending}${run.cause}${lacking}`;
  if (moved.length === 0) return 'the result has moved no I/O statement out of the original';
  if (exercised.length === 0) return `the run exercised none of the moved I/O statements${lacking}`;
  // One read that fails, and nothing after it, is giving up too.
  if (lacking ? run.code !== 0 || transfers < 2 : hasFailed && transfers < 2)
    return `the original gave up with ${run.ending}${lacking || ' before it had done any work'}`;
  return undefined;
}
