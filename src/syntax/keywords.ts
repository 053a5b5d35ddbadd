import { contextualWords } from './generated/cobol.js';
import { INTEGER, keywordCodes, NAME } from './token-codes.js';

export const KEYWORD_CODES: ReadonlyMap<string, number> = keywordCodes(contextualWords);

export const codeOfWord = (word: string): number =>
  KEYWORD_CODES.get(word) ?? (/^\d+$/.test(word) ? INTEGER : NAME);

/** The words that start a statement. */
export const VERBS: ReadonlySet<string> = new Set(
  `ACCEPT ADD ALLOCATE ALTER CALL CANCEL CLOSE COMMIT COMPUTE CONTINUE DELETE DISABLE DISPLAY DIVIDE ENABLE ENTER
   ENTRY EVALUATE EXAMINE EXEC EXHIBIT EXIT FREE GENERATE GO GOBACK IF INITIALIZE INITIATE INSPECT JSON MERGE MOVE
   MULTIPLY OPEN PERFORM PURGE READ READY RECEIVE RELEASE RESET RETURN REWRITE ROLLBACK SEARCH SEND SERVICE SET SORT
   START STOP STRING SUBTRACT SUPPRESS TERMINATE TRANSFORM UNLOCK UNSTRING WRITE XML`.split(/\s+/),
);
