// Batch programs of any length, for the benchmark. The same arguments give the same text.
import { fixed, program } from '../support/cobol.js';

export const COPYBOOK = fixed(`
  01  ENTRY-REC.
      05  EN-KEY      PIC 9(8).
      05  EN-KIND     PIC X.
          88  CREDIT  VALUE "C".
      05  EN-AMOUNT   PIC S9(7)V99 COMP-3.
      05  EN-TEXT     PIC X(30).`);

/** About 25 lines for each step. The last statement shows TOTAL, which every step adds to. */
export function generatedProgram(name, steps) {
  const each = (text) => Array.from({ length: steps }, (_, step) => text(step)).join('\n');
  return program({
    name,
    select: 'SELECT ENTRIES ASSIGN TO ENTRYDD.\nSELECT LISTING ASSIGN TO LISTDD.',
    files: 'FD  ENTRIES.\nCOPY ENTRYREC.\nFD  LISTING.\n01  LIST-LINE PIC X(60).',
    data: `01  TOTAL PIC S9(13)V99 COMP-3 VALUE 0.\n01  DONE-FLAG PIC X VALUE "N".\n${each(
      (step) => `01  WORK-${step}.
    05  COUNT-${step}  PIC S9(4) COMP VALUE 0.
    05  SUM-${step}    PIC S9(9)V99 VALUE 0.
    05  LABEL-${step}  PIC X(30) VALUE "STEP ${step}".`,
    )}`,
    procedure: `MAIN.
    OPEN INPUT ENTRIES OUTPUT LISTING.
${each((step) => `    PERFORM STEP-${step} THRU STEP-${step}-EXIT.`)}
    CLOSE ENTRIES LISTING.
    GO TO FINISH.
NEXT-ENTRY.
    READ ENTRIES AT END MOVE "Y" TO DONE-FLAG.
${each(
  (step) => `* Step ${step} posts one entry.
STEP-${step}.
    PERFORM NEXT-ENTRY.
    IF DONE-FLAG = "Y" OR EN-KEY < ${step}
        GO TO STEP-${step}-EXIT.
    EVALUATE TRUE
        WHEN CREDIT
            COMPUTE SUM-${step} ROUNDED = EN-AMOUNT * 1.${step % 97}
        WHEN EN-AMOUNT > 1000
            SUBTRACT EN-AMOUNT FROM SUM-${step}
        WHEN OTHER
            ADD 1 TO COUNT-${step}
    END-EVALUATE.
    MOVE EN-TEXT TO LABEL-${step}.
    WRITE LIST-LINE FROM WORK-${step}.
    ADD SUM-${step} TO TOTAL.
STEP-${step}-EXIT.
    EXIT.`,
)}
FINISH.
    DISPLAY TOTAL.
    STOP RUN.`,
  });
}
