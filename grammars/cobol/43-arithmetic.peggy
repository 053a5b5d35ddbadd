Add
  = "ADD" form:(
      Corresponding source:Reference "TO" result:Result { return { isCorresponding: true, sources: [source], results: [result] }; }
    / sources:Operand+ tail:("TO" @Outcome / results:Giving { return { isGiving: true, results }; }) { return { sources, ...tail }; }
    ) phrases:SizeErrorPhrases? end:"END-ADD"? {
      return statement({ kind: 'add', isCorresponding: false, isGiving: false, ...form }, phrases ?? [], end);
    }

Subtract
  = "SUBTRACT" form:(
      Corresponding source:Reference "FROM" result:Result { return { isCorresponding: true, sources: [source], results: [result] }; }
    / sources:Operand+ "FROM" tail:Outcome { return { sources, ...tail }; }
    ) phrases:SizeErrorPhrases? end:"END-SUBTRACT"? {
      return statement({ kind: 'subtract', isCorresponding: false, isGiving: false, ...form }, phrases ?? [], end);
    }

Multiply
  = "MULTIPLY" source:Operand "BY" tail:Outcome phrases:SizeErrorPhrases? end:"END-MULTIPLY"? {
      return statement({ kind: 'multiply', isCorresponding: false, isGiving: false, sources: [source], ...tail }, phrases ?? [], end);
    }

Divide
  = "DIVIDE" source:Operand
    tail:("INTO" @Outcome / "BY" base:Operand results:Giving { return { isGiving: true, isBy: true, base, results }; })
    remainder:("REMAINDER" @Reference)? phrases:SizeErrorPhrases? end:"END-DIVIDE"? {
      const fields = { kind: 'divide', isCorresponding: false, isGiving: false, sources: [source], ...tail };
      return statement({ ...fields, remainder: remainder ?? undefined }, phrases ?? [], end);
    }

Compute
  = "COMPUTE" results:Result+ ("=" / "EQUAL" / "EQUALS") value:Expression phrases:SizeErrorPhrases? end:"END-COMPUTE"? {
      return statement({ kind: 'compute', results, value }, phrases ?? [], end);
    }

Outcome
  = base:Operand results:Giving { return { isGiving: true, base, results }; }
  / results:Result+ { return { results }; }

Giving
  = "GIVING" @Result+

Result
  = target:Reference rounded:("ROUNDED" @("MODE" "IS"? @Name / "" { return ''; }))? {
      return node({ kind: 'result', target, isRounded: rounded !== null, roundingMode: rounded || undefined });
    }

Corresponding
  = "CORR" / "CORRESPONDING"
