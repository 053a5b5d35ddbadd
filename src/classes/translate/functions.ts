import type { FunctionCall } from '../../syntax/tree/index.js';
import { call, field, type } from '../code.js';
import { isNational, settingsOf } from './fields.js';
import { asField, decimal, numberLiteral, numberOf, type Operand, operandOf, textField } from './operands.js';
import type { Scope } from './scope.js';
import { decline } from './untranslatable.js';

/** The runtime's method, then what it takes and gives. A number is a count of numeric arguments. */
const FUNCTIONS: Readonly<
  Record<string, [method: string, takes: 'text' | 1 | 2 | 'numbers', gives: 'text' | 'number']>
> = {
  'UPPER-CASE': ['upperCase', 'text', 'text'],
  'LOWER-CASE': ['lowerCase', 'text', 'text'],
  REVERSE: ['reverse', 'text', 'text'],
  TRIM: ['trim', 'text', 'text'],
  LENGTH: ['length', 'text', 'number'],
  'BYTE-LENGTH': ['length', 'text', 'number'],
  ORD: ['ord', 'text', 'number'],
  NUMVAL: ['numval', 'text', 'number'],
  'NUMVAL-C': ['numvalC', 'text', 'number'],
  'TEST-NUMVAL': ['testNumval', 'text', 'number'],
  'TEST-NUMVAL-C': ['testNumvalC', 'text', 'number'],
  CHAR: ['character', 1, 'text'],
  ABS: ['abs', 1, 'number'],
  SIGN: ['sign', 1, 'number'],
  INTEGER: ['integer', 1, 'number'],
  'INTEGER-PART': ['integerPart', 1, 'number'],
  SQRT: ['sqrt', 1, 'number'],
  'INTEGER-OF-DATE': ['integerOfDate', 1, 'number'],
  'INTEGER-OF-DAY': ['integerOfDay', 1, 'number'],
  'DATE-OF-INTEGER': ['dateOfInteger', 1, 'number'],
  'DAY-OF-INTEGER': ['dayOfInteger', 1, 'number'],
  MOD: ['mod', 2, 'number'],
  REM: ['rem', 2, 'number'],
  MAX: ['max', 'numbers', 'number'],
  MIN: ['min', 'numbers', 'number'],
  SUM: ['sum', 'numbers', 'number'],
  MEAN: ['mean', 'numbers', 'number'],
};

export function intrinsic({ name, arguments: given, side }: FunctionCall, scope: Scope): Operand {
  if (name === 'CURRENT-DATE') {
    const doc = 'FUNCTION CURRENT-DATE: YYYYMMDDhhmmsscc, then the offset from UTC as +hhmm.';
    const now = scope.context.port.call(scope.port, {
      name: 'currentDate',
      doc,
      returns: 'string',
      arguments: [],
    });
    return textField(call(scope.program, 'textOf', now));
  }
  const [method, takes, gives] = FUNCTIONS[name] ?? decline(`FUNCTION ${name} is not supported`);
  const hasSetting = (setting: string): boolean => settingsOf(scope.model, setting).length > 0;
  if (
    name.includes('NUMVAL')
      ? hasSetting('DECIMAL-POINT') || (name.endsWith('-C') && hasSetting('CURRENCY'))
      : /^(ORD|CHAR)$/.test(name) && hasSetting('COLLATING SEQUENCE')
  )
    decline(`FUNCTION ${name} depends on SPECIAL-NAMES`);
  const operands = given.map((argument) => (takes === 'text' ? operandOf : numberOf)(argument, scope));
  const hasCount =
    takes === 'numbers' ? operands.length > 0 : operands.length === (takes === 'text' ? 1 : takes);
  if (!hasCount || (takes !== 'text' && operands.some(({ isNumeric }) => !isNumeric)))
    decline(`FUNCTION ${name} is not supported with these arguments`);
  const { item } = operands[0]!;
  if (item && isNational(item))
    return name === 'LENGTH'
      ? numberLiteral(String(item.size / 2))
      : decline(`FUNCTION ${name} of national text is not supported`);

  const values = operands.map((operand) => (takes === 'text' ? asField(operand, scope) : operand.code));
  const suffix = side === 'LEADING' ? 'Leading' : side === 'TRAILING' ? 'Trailing' : '';
  const code = call(
    type('Functions'),
    method + suffix,
    ...values,
    ...(name === 'CHAR' ? [field(scope.program, 'encoding')] : []),
  );
  return gives === 'text' ? textField(code) : decimal(code);
}
