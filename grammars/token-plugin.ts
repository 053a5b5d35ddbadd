// Lets a grammar over tokens be written in words: each literal becomes its token's code unit.
import peggy from 'peggy';
import * as codes from '../src/syntax/token-codes.js';

type Range = [first: number, last: number];

const only = (code: number): Range[] => [[code, code]];

const TOKEN_CLASSES: Record<string, Range[]> = {
  '<name>': [...only(codes.NAME), [codes.FIRST_CONTEXTUAL, codes.LAST_CONTEXTUAL]],
  '<word>': [...only(codes.NAME), [codes.FIRST_RESERVED, codes.LAST_CONTEXTUAL]],
  '<integer>': only(codes.INTEGER),
  '<number>': only(codes.NUMBER),
  '<string>': only(codes.STRING),
  '<picture>': only(codes.PICTURE),
  '<function>': only(codes.FUNCTION_NAME),
  '<missing>': only(codes.MISSING),
  '<dot>': only(codes.DOT),
  '<open-string>': only(codes.OPEN_STRING),
};

/** Adds each word that the grammar mentions and that is not reserved to `contextualWords`. */
export function tokenPlugin(contextualWords: string[]): peggy.Plugin {
  const codeOf = (text: string): number => {
    if (!/^[A-Z]/.test(text)) return codes.DIGRAPHS[text] ?? text.charCodeAt(0);
    if (codes.RESERVED_WORDS.includes(text)) return codes.FIRST_RESERVED + codes.RESERVED_WORDS.indexOf(text);
    if (!contextualWords.includes(text)) contextualWords.push(text);
    return codes.FIRST_CONTEXTUAL + contextualWords.indexOf(text);
  };
  const rewriteLiterals = peggy.compiler.visitor.build({
    literal(node) {
      const ranges = TOKEN_CLASSES[node.value];
      if (node.value === '') return;
      if (ranges === undefined || ranges.length === 1) {
        node.value = String.fromCharCode(ranges?.[0]?.[0] ?? codeOf(node.value));
        return;
      }
      const parts = ranges.map((range) => range.map((code) => String.fromCharCode(code)));
      Object.assign(node, { type: 'class', parts, inverted: false, unicode: false });
    },
  });
  return { use: (config) => void config.passes.transform.unshift((ast) => void rewriteLiterals(ast)) };
}
