import { isValue } from './operators.js';
import { SQL_COMMENT } from './token-codes.js';
import type { Token } from './token.js';
import type {
  Condition,
  ExecCommand,
  ExecOption,
  ExecSql,
  Expression,
  HostVariable,
  Reference,
} from './tree/index.js';

type Fields<Node> = Omit<Node, 'start' | 'end' | 'branches' | 'isTerminated'>;

/** DL/I options whose value is a name in the database and not in the program. */
const DATABASE_NAMES: ReadonlySet<string> = new Set(['SEGMENT', 'PSB', 'SYSID']);

export function execCommand(
  tokens: readonly Token[],
  kind: ExecCommand['kind'],
  command: string,
  ownValues: Expression[] | null,
  options: ExecOption[],
): Fields<ExecCommand> {
  if (ownValues?.[0]) {
    const { start, end } = ownValues[0];
    options.unshift({ kind: 'option', name: command, values: ownValues, start: start - 2, end: end + 1 });
  }
  for (const option of options) {
    const [value] = option.values;
    if (
      command === 'HANDLE' &&
      option.name !== 'PROGRAM' &&
      (value?.kind === 'reference' || value?.kind === 'number')
    ) {
      option.label = {
        kind: 'procedure-name',
        name: tokens[value.start]!.word,
        start: value.start,
        end: value.end,
      };
      option.values = [];
    } else if (kind === 'exec-dli' && DATABASE_NAMES.has(option.name) && value?.kind === 'reference') {
      // Double parentheses mean that a variable holds the name.
      if (value.start === option.start + 2) option.values = [asText(value)];
    } else if (kind === 'exec-dli' && option.name === 'WHERE')
      option.values = option.values.flatMap(comparedValues);
  }
  return { kind, command, options };
}

const asText = ({ name, start, end }: Reference): Expression => ({
  kind: 'text',
  prefix: '',
  value: name,
  start,
  end,
});

/** In WHERE(FIELD = ITEM) the field is the database's and the item is the program's. */
function comparedValues(condition: Condition): Expression[] {
  if (condition.kind === 'and' || condition.kind === 'or') return condition.operands.flatMap(comparedValues);
  if (condition.kind === 'relation') return comparedValues(condition.right);
  return isValue(condition) ? [condition] : [];
}

/** Reads the SQL between `start` and `end` for its command, its cursor and the direction of its host variables. */
export function execSql(
  tokens: readonly Token[],
  start: number,
  end: number,
  hostVariables: HostVariable[],
): Fields<ExecSql> {
  const indexes: number[] = [];
  for (let at = start; at < end; at++) if (tokens[at]!.code !== SQL_COMMENT) indexes.push(at);
  const words = indexes.map((at) => tokens[at]!.word);
  // Unlike other declarations, that of a temporary table is executed.
  const command = words[0] === 'DECLARE' && words[1] === 'GLOBAL' ? 'DECLARE GLOBAL' : (words[0] ?? '');
  if (command === 'WHENEVER')
    return { kind: 'exec-sql', command, hostVariables: [], whenever: whenever(words, indexes) };

  const variableAt = new Map(hostVariables.map((variable) => [variable.start, variable]));
  let isOutput = false;
  let variableEnd = 0;
  words.forEach((word, position) => {
    const at = indexes[position]!;
    const variable = variableAt.get(at);
    if (variable) {
      const isAssigned =
        (command === 'SET' || command === 'GET') && words[position + variable.end - at] === '=';
      variable.isOutput = isOutput || isAssigned || command === 'CALL';
      variableEnd = variable.end;
    } else if (at < variableEnd || word === ',' || word === 'INDICATOR') return;
    else if (command === 'SET' && (position === 0 || (isOutput && word !== '='))) isOutput = true;
    else isOutput = word === 'INTO' || (isOutput && word === 'DESCRIPTOR');
  });
  return { kind: 'exec-sql', command, hostVariables, cursor: cursorOf(words) };
}

function cursorOf(words: readonly string[]): string | undefined {
  const [command, second] = words;
  if (command === 'OPEN' || command === 'CLOSE') return second;
  if (command === 'DECLARE') return words.includes('CURSOR') ? second : undefined;
  if (command === 'FETCH') {
    const end = words.findIndex((word) => word === 'INTO' || word === 'FOR' || word === 'USING');
    return words[(end < 0 ? words.length : end) - 1];
  }
  const current = words.findIndex((word, at) => word === 'CURRENT' && words[at + 1] === 'OF');
  return current < 0 ? undefined : words[current + 2];
}

function whenever(words: readonly string[], indexes: readonly number[]): ExecSql['whenever'] {
  const condition = words[1] === 'SQLERROR' || words[1] === 'SQLWARNING' ? words[1] : 'NOT FOUND';
  if (!words.some((word) => word === 'GO' || word === 'GOTO' || word === 'PERFORM')) return { condition };
  const start = indexes.at(-1)!;
  const target = { kind: 'procedure-name', name: words.at(-1)!, start, end: start + 1 } as const;
  return { condition, target, isPerformed: words.includes('PERFORM') };
}
