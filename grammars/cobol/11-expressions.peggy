// Parentheses may hold arithmetic or a condition, and only what follows tells which. One ladder of rules reads
// both, so that nothing is read twice; predicates then refuse a condition where a value is needed.

Expression
  = value:Sum &{ return context.isValue(value); } { return value; }

Sum
  = first:Product rest:(@AddOperator @Product)* &{ return context.canChain(first, rest); } {
      return context.chain(first, rest);
    }

Product
  = first:Power rest:(@MultiplyOperator @Power)* &{ return context.canChain(first, rest); } {
      return context.chain(first, rest);
    }

Power
  = first:Factor rest:(@PowerOperator @Factor)* &{ return context.canChain(first, rest); } {
      return context.chain(first, rest);
    }

// After a comma, a sign starts the next argument.
AddOperator
  = ("+" / "-") at:Here &{ return !context.followsComma(at - 1); } { return word(); }
  / BitOperator

// They bind more loosely than addition; the context sorts that out, to spare every operand four more rules.
BitOperator
  = ("B-AND" / "B-OR" / "B-XOR" / "B-SHIFT-L" / "B-SHIFT-R" / "B-SHIFT-LC" / "B-SHIFT-RC") { return word(); }

MultiplyOperator
  = ("*" / "/") { return word(); }

PowerOperator
  = ("**" / "^") { return '**'; }

Factor
  = "B-NOT" operand:Primary &{ return context.isValue(operand); } {
      return node({ kind: 'function', name: word(), arguments: [operand] });
    }
  / Primary
  / ("+" / "-") operand:Primary &{ return context.isValue(operand); } {
      return node({ kind: 'signed', operator: word(), operand });
    }

Primary
  = Operand
  / "(" &{ return context.opens('group', offset()); } inner:Condition ")" {
      context.closes('group', offset() + 1);
      return inner;
    }

Condition
  = first:Conjunction rest:("OR" @Conjunction)* {
      return rest.length === 0 ? first : node({ kind: 'or', operands: [first, ...rest] });
    }

Conjunction
  = first:Negation rest:("AND" @Negation)* {
      return rest.length === 0 ? first : node({ kind: 'and', operands: [first, ...rest] });
    }

Negation
  = Test
  / "NOT" operand:Test { return node({ kind: 'not', operand }); }

Test
  = left:Sum tail:TestTail? &{ return tail === null || context.isValue(left); } {
      if (tail === null) return left;
      tail[tail.kind === 'relation' ? 'left' : 'subject'] = left;
      return node(tail);
    }
  / !("NOT" Zero) @TestTail

TestTail
  = operator:RelationalOperator right:Sum { return node({ kind: 'relation', left: undefined, operator, right }); }
  / "IS"? not:"NOT"? test:ClassName {
      return node({ kind: 'class-test', subject: undefined, isNegated: not !== null, test });
    }

ClassName
  = ("NUMERIC" / "ALPHABETIC" / "ALPHABETIC-LOWER" / "ALPHABETIC-UPPER" / "POSITIVE" / "NEGATIVE" / "DBCS" / "KANJI" / "OMITTED") {
      return word();
    }
  / Zero { return 'ZERO'; }
  / at:Here &{ return context.isClassName(at); } @QualifiedName

Zero
  = "ZERO" / "ZEROS" / "ZEROES"

RelationalOperator
  = "IS"? not:"NOT"? operator:PositiveOperator { return not === null ? operator : context.opposite(operator); }

PositiveOperator
  = ("=" / "EQUAL" / "EQUALS") "TO"? { return '='; }
  / (">" / "GREATER") "THAN"? orEqual:OrEqual? { return orEqual ? '>=' : '>'; }
  / ("<" / "LESS") "THAN"? orEqual:OrEqual? { return orEqual ? '<=' : '<'; }
  / (">=" / "<=" / "<>") { return word(); }
  / "UNEQUAL" "TO"? { return '<>'; }
  / "EXCEEDS" { return '>'; }

OrEqual
  = "OR" ("EQUAL" / "=") "TO"? / "="
