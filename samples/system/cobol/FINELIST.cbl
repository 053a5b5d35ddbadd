       IDENTIFICATION DIVISION.
       PROGRAM-ID. FINELIST.
      * Lists the fines by borrower, from the extract that SORT builds.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT OWED-FILE ASSIGN TO OWED.
           SELECT LIST-FILE ASSIGN TO LISTING.
       DATA DIVISION.
       FILE SECTION.
       FD  OWED-FILE.
       01  OWED-RECORD.
           05  OWED-BORROWER           PIC X(6).
           05  OWED-AMOUNT             PIC 9(4)V99.
           05  OWED-YEAR               PIC 99.
           05  OWED-TITLE              PIC X(30).
       FD  LIST-FILE.
       01  LIST-LINE.
           05  LIST-BORROWER           PIC X(8).
           05  LIST-TITLE              PIC X(32).
           05  LIST-YEAR               PIC 99.
           05  LIST-AMOUNT             PIC Z(6)9.99.
       WORKING-STORAGE SECTION.
       01  WS-TOTAL                    PIC 9(7)V99 VALUE 0.
       01  WS-END                      PIC X VALUE 'N'.
           88  NO-MORE-FINES           VALUE 'Y'.
       PROCEDURE DIVISION.
       MAIN-LINE.
           OPEN INPUT OWED-FILE OUTPUT LIST-FILE
           PERFORM UNTIL NO-MORE-FINES
               READ OWED-FILE
                   AT END SET NO-MORE-FINES TO TRUE
                   NOT AT END PERFORM LIST-FINE
               END-READ
           END-PERFORM
           CLOSE OWED-FILE LIST-FILE
           DISPLAY 'TOTAL OWED ' WS-TOTAL
           GOBACK.
       LIST-FINE.
           MOVE OWED-BORROWER TO LIST-BORROWER
           MOVE OWED-TITLE TO LIST-TITLE
           MOVE OWED-YEAR TO LIST-YEAR
           MOVE OWED-AMOUNT TO LIST-AMOUNT
           ADD OWED-AMOUNT TO WS-TOTAL
           WRITE LIST-LINE.
