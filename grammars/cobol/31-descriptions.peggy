// FD, SD, RD and CD entries.

DescriptionStart
  = "FD" / "SD" / "RD" / "CD"

Description
  = header:(DescriptionHeader / SkippedDescriptionHeader) entries:Declarations {
      const { name, parts, start, end } = header;
      return node({
        kind: 'description', indicator: word(), name, header: { start, end }, entries,
        clauses: parts.filter((part) => part.kind === 'setting'),
        fields: parts.filter((part) => part.role),
      });
    }

DescriptionHeader
  = ("FD" / "SD") name:Name parts:FileClause* DescriptionEnd { return node({ name, parts }); }
  / "RD" name:Name parts:ReportDescriptionClause* DescriptionEnd { return node({ name, parts }); }
  / "CD" name:Name "FOR"? "INITIAL"? ("INPUT" / "OUTPUT" / "I-O") parts:ChannelClause* DescriptionEnd {
      return node({ name, parts });
    }

DescriptionEnd
  = "." / &"<missing>"

SkippedDescriptionHeader
  = DescriptionStart name:Name? RestOfEntry? {
      skipped('DataDivisionEntry');
      return node({ name: name ?? '', parts: [] });
    }

FileClause
  = "IS"? name:(("EXTERNAL" / "GLOBAL") { return word(); }) ("AS" "<string>")? { return setting(name); }
  / "BLOCK" "CONTAINS"? sizes:SizeRange ("RECORDS" / "CHARACTERS" / "RECORD" !("CONTAINS" / "IS" / "VARYING" / "<integer>"))? {
      return setting('BLOCK', sizes);
    }
  / "RECORD" "IS"? "VARYING" "IN"? "SIZE"? minimum:("FROM"? @Size)? maximum:("TO" @Size)? "CHARACTERS"? length:Depending? {
      return length ? setting('RECORD DEPENDING', length, minimum, maximum) : setting('RECORD VARYING', minimum, maximum);
    }
  / "RECORD" "CONTAINS"? sizes:SizeRange "CHARACTERS"? length:Depending? {
      return length ? setting('RECORD DEPENDING', length, sizes) : setting('RECORD', sizes);
    }
  / "LABEL" ("RECORD" / "RECORDS") ("IS" / "ARE")? records:(("STANDARD" / "OMITTED") { return []; } / QualifiedName+) {
      return setting('LABEL', records);
    }
  / "VALUE" "OF" values:((Name / "IDENTIFICATION") "IS"? @(Literal / QualifiedName))+ { return setting('VALUE OF', values); }
  / "DATA" ("RECORD" / "RECORDS") ("IS" / "ARE")? Name+ { return setting('DATA RECORDS'); }
  / "RECORDING" "MODE"? "IS"? mode:Name { return setting(`RECORDING ${mode[0]}`); }
  / "LINAGE" "IS"? lines:Size "LINES"? margins:LinageMargin* { return setting('LINAGE', lines, margins); }
  / "CODE-SET" "IS"? alphabet:QualifiedName { return setting('CODE-SET', alphabet); }
  / ("REPORT" / "REPORTS") ("IS" / "ARE")? reports:QualifiedName+ { return setting('REPORT', reports); }

Size
  = Integer / QualifiedName

SizeRange
  = first:Size last:("TO" @Size)? { return present([first, last]); }

LinageMargin
  = "WITH"? "FOOTING" "AT"? @Size
  / "LINES"? "AT"? ("TOP" / "BOTTOM") @Size

ChannelClause
  = "SYMBOLIC"? role:(("QUEUE" / "SUB-QUEUE-1" / "SUB-QUEUE-2" / "SUB-QUEUE-3" / "SOURCE" / "TERMINAL") { return word(); })
    "IS"? name:Name { return { role, name }; }
  / "DESTINATION" "COUNT" "IS"? name:Name { return { role: 'DESTINATION COUNT', name }; }
  / "DESTINATION" "TABLE" "OCCURS" count:Integer "TIMES"? indexes:("INDEXED" "BY"? @(!ChannelWord @Name)+)? {
      return setting('DESTINATION TABLE', count);
    }
  / "SYMBOLIC"? "DESTINATION" "IS"? name:Name { return { role: 'DESTINATION', name }; }
  / "MESSAGE" role:(("DATE" / "TIME") { return word(); }) "IS"? name:Name { return { role, name }; }
  / "MESSAGE"? "COUNT" "IS"? name:Name { return { role: 'COUNT', name }; }
  / "TEXT" "LENGTH" "IS"? name:Name { return { role: 'TEXT LENGTH', name }; }
  / ("END" / "STATUS" / "ERROR") "KEY" "IS"? name:Name { return { role: `${word()} KEY`, name }; }
  / name:Name { return { role: 'POSITIONAL', name }; }
  / "FILLER" { return {}; }

ChannelWord
  = "DESTINATION" / "TEXT" / "MESSAGE"
