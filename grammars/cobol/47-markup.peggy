// XML and JSON statements of Enterprise COBOL.

Markup
  = "XML" form:(XmlParse / MarkupGenerate) phrases:ExceptionPhrases? end:"END-XML"? {
      return statement({ ...form, kind: `xml-${form.kind}` }, phrases ?? [], end);
    }
  / "JSON" form:(JsonParse / MarkupGenerate) phrases:ExceptionPhrases? end:"END-JSON"? {
      return statement({ ...form, kind: `json-${form.kind}` }, phrases ?? [], end);
    }

MarkupGenerate
  = "GENERATE" target:Reference "FROM" source:Reference count:("COUNT" "IN"? @Reference)? settings:MarkupOption* {
      return { kind: 'generate', target, source, count: count ?? undefined, settings };
    }

XmlParse
  = "PARSE" source:Reference settings:MarkupOption* "PROCESSING" "PROCEDURE" "IS"? procedure:ProcedureRange {
      return { kind: 'parse', source, procedure, settings };
    }

JsonParse
  = "PARSE" source:Reference "INTO" target:Reference settings:MarkupOption* {
      return { kind: 'parse', source, target, settings };
    }

MarkupOption
  = "WITH"? "ENCODING" page:("FROM" "CODEPAGE" { return null; } / Operand) { return setting('ENCODING', page); }
  / "WITH"? name:(("XML-DECLARATION" / "ATTRIBUTES" / "DETAIL") { return word(); }) { return setting(name); }
  / "RETURNING" "NATIONAL" { return setting('RETURNING NATIONAL'); }
  / "VALIDATING" "WITH"? schema:("FILE" Name { return null; } / Reference) { return setting('VALIDATING', schema); }
  / ("NAMESPACE" / "NAMESPACE-PREFIX") "IS"? value:Operand { return setting(word(), value); }
  / "NAME" "OF"? items:(@MarkupItem "IS"? ("<string>" / "OMITTED"))+ { return setting('NAME', items); }
  / "TYPE" "OF"? items:(@MarkupItem "IS"? NodeType)+ { return setting('TYPE', items); }
  / "SUPPRESS" items:Suppression+ { return setting('SUPPRESS', items); }
  / "CONVERTING" items:Conversion|1.., "ALSO"| { return setting('CONVERTING', items.flat()); }
  / "IGNORING" items:("JSON"? "NULL" "FOR"? @("ALL" { return null; } / MarkupItem))|1.., "ALSO"| {
      return setting('IGNORING', items);
    }
  / "INDICATING" items:Indication|1.., "ALSO"| { return setting('INDICATING', items.flat()); }

MarkupItem
  = !("NAME" / "IGNORING" / "INDICATING" / "ENCODING" / "EVERY") @QualifiedName

NodeType
  = "ATTRIBUTE" / "ELEMENT" / "CONTENT"

Suppression
  = "EVERY" ("NUMERIC" / "NONNUMERIC")? NodeType? SuppressedValues { return null; }
  / SuppressedValues { return null; }
  / @MarkupItem SuppressedValues?

SuppressedValues
  = "WHEN" Figurative ("OR"? Figurative)*

Conversion
  = item:MarkupItem ("TO" / "FROM") "JSON"? ("BOOLEAN" / "BOOL" / "NULL") "USING"? values:ConversionValue|1..2, "AND"| {
      return [item, ...values];
    }

ConversionValue
  = Literal / MarkupItem

Indication
  = item:MarkupItem "IS"? "JSON"? "NULL" "USING" values:ConversionValue|1..2, "AND"| indicator:("IN" @MarkupItem)? {
      return present([item, ...values, indicator]);
    }
