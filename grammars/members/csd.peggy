// One DFHCSDUP command. A value is free text, in which only parentheses must pair.
Command = Gap list:(@Attribute Gap)* { return list; }

Attribute
  = key:Word " "* "(" text:$Text ")" { return { key: key.toUpperCase(), text: text.trim() }; }
  / text:Word { return { text }; }

Text = ([^()]+ / "(" Text ")")*

Word = $[^ \t,()]+

Gap = [ \t,]*
