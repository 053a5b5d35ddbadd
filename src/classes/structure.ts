// Builds branches and labelled blocks in their plainest form, and with no statement that Java would call unreachable.
import { type Expr, type Label, not, type Stmt } from './code.js';

export function bodiesOf(statement: Stmt): Stmt[][] {
  if (statement.kind === 'if') return [...statement.arms.map(({ body }) => body), statement.otherwise];
  return 'body' in statement ? [statement.body] : [];
}

export const contains = (body: readonly Stmt[], isSought: (statement: Stmt) => boolean): boolean =>
  body.some(
    (statement) => isSought(statement) || bodiesOf(statement).some((inner) => contains(inner, isSought)),
  );

export const isEmpty = (body: readonly Stmt[]): boolean => body.every(({ kind }) => kind === 'comment');

const breaksTo = (body: readonly Stmt[], label: Label | undefined): boolean =>
  contains(body, (statement) => statement.kind === 'break' && statement.label === label);

/** Whether control can come out at the end. A compiler takes it that every call returns. */
export function completes(body: readonly Stmt[], asCompiler = false): boolean {
  const last = body.findLast(({ kind }) => kind !== 'comment');
  switch (last?.kind) {
    case 'break':
    case 'return':
      return false;
    case 'do':
      return asCompiler || !last.halts;
    case 'if':
    case 'group':
      return bodiesOf(last).some((inner) => completes(inner, asCompiler));
    case 'block':
      return completes(last.body, asCompiler) || breaksTo(last.body, last.label);
    case 'loop':
      return last.test !== undefined || breaksTo(last.body, last.label);
    default:
      return true;
  }
}

/** One piece after another, as far as control can get. */
export function inSequence(...pieces: readonly Stmt[][]): Stmt[] {
  const end = pieces.findIndex((piece) => !completes(piece));
  return (end < 0 ? pieces : pieces.slice(0, end + 1)).flat();
}

export function choose(arms: readonly { test: Expr; body: Stmt[] }[], otherwise: Stmt[] = []): Stmt[] {
  const certain = arms.findIndex(({ test }) => test.kind === 'literal' && test.value === true);
  if (certain >= 0) return choose(arms.slice(0, certain), arms[certain]!.body);
  const [first] = arms;
  if (!first) return otherwise;
  const [nested] = otherwise;
  if (arms.length === 1 && first.body.length === 0 && otherwise.length > 0)
    return choose([{ test: not(first.test), body: otherwise }]);
  if (otherwise.length === 1 && nested?.kind === 'if')
    return [{ ...nested, arms: [...arms, ...nested.arms] }];
  return [{ kind: 'if', arms: [...arms], otherwise }];
}

export const when = (test: Expr, body: Stmt[], otherwise: Stmt[] = []): Stmt[] =>
  choose([{ test, body }], otherwise);

/** Drops jumps to where control would go anyway. `if (a) jump; rest` becomes `if (!a) rest`. */
export function withoutFinal(
  body: readonly Stmt[],
  isJump: (statement: Stmt) => boolean,
  turnsGuards = true,
): Stmt[] {
  const inner = (statements: readonly Stmt[]): Stmt[] => withoutFinal(statements, isJump, turnsGuards);
  const end = body.findLastIndex(({ kind }) => kind !== 'comment');
  const isGuard = (statement: Stmt): boolean =>
    statement.kind === 'if' &&
    statement.otherwise.length === 0 &&
    statement.arms.every((arm) => arm.body.length > 0 && isJump(arm.body.at(-1)!));
  const guard = turnsGuards ? body.findIndex(isGuard) : -1;
  const at = guard < 0 ? end : guard;
  const last = body[at];
  const before = body.slice(0, Math.max(0, at));
  if (!last) return [...body];
  if (isJump(last)) return before;
  if (last.kind === 'if') {
    const arms = last.arms.map(({ test, body: statements }) => ({ test, body: inner(statements) }));
    return [...before, ...choose(arms, inner(at < end ? body.slice(at + 1) : last.otherwise))];
  }
  return last.kind === 'group' || last.kind === 'block'
    ? [...before, { ...last, body: inner(last.body) }]
    : [...body];
}

export const withoutFinalReturn = (body: readonly Stmt[]): Stmt[] =>
  withoutFinal(body, (statement) => statement.kind === 'return' && !statement.value, false);

/** The body, in a block of that label if it needs one. */
export function block(label: Label, body: readonly Stmt[]): Stmt[] {
  if (!breaksTo(body, label)) return [...body];
  const plain = withoutFinal(body, (statement) => statement.kind === 'break' && statement.label === label);
  const first = plain.findIndex((statement) => breaksTo([statement], label));
  return first < 0 ? plain : [...plain.slice(0, first), { kind: 'block', label, body: plain.slice(first) }];
}
