import { contextualWords } from './generated/cobol.js';
import { INTEGER, keywordCodes, NAME } from './token-codes.js';

const BRITISH_SPELLINGS = ['INITIALISE', 'INITIALISED', 'ORGANISATION', 'SYNCHRONISED'];

function withBritishSpellings(codes: Map<string, number>): Map<string, number> {
  for (const word of BRITISH_SPELLINGS) codes.set(word, codes.get(word.replace(/IS(?=E|A)/, 'IZ'))!);
  return codes;
}

export const KEYWORD_CODES: ReadonlyMap<string, number> = withBritishSpellings(keywordCodes(contextualWords));

export const codeOfWord = (word: string): number =>
  KEYWORD_CODES.get(word) ?? (/^\d+$/.test(word) ? INTEGER : NAME);

/** The words that start a statement. */
export const VERBS: ReadonlySet<string> = new Set(
  `ACCEPT ADD ALLOCATE ALTER CALL CANCEL CLOSE COMMIT COMPUTE CONTINUE DELETE DISABLE DISPLAY DIVIDE ENABLE ENTER
   ENTRY EVALUATE EXAMINE EXEC EXHIBIT EXIT FREE GENERATE GO GOBACK GOTO IF INITIALIZE INITIATE INSPECT JSON MERGE MOVE
   MULTIPLY OPEN PERFORM PURGE READ READY RECEIVE RELEASE RESET RETURN REWRITE ROLLBACK SEARCH SEND SERVICE SET SORT
   START STOP STRING SUBTRACT SUPPRESS TERMINATE TRANSFORM UNLOCK UNSTRING WRITE XML`.split(/\s+/),
);
