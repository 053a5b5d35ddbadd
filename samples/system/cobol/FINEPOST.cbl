       IDENTIFICATION DIVISION.
       PROGRAM-ID. FINEPOST.
      * Stores the fines in Db2. It needs the SQL precompiler.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT FINE-FILE ASSIGN TO FINES.
       DATA DIVISION.
       FILE SECTION.
       FD  FINE-FILE.
           COPY FINEREC.
       WORKING-STORAGE SECTION.
           EXEC SQL INCLUDE SQLCA END-EXEC.
       01  DB-LOAN                     PIC S9(8) COMP-3.
       01  DB-DUE-YY                   PIC S99 COMP-3.
       01  DB-AMOUNT                   PIC S9(4)V99 COMP-3.
       01  WS-END                      PIC X VALUE 'N'.
           88  NO-MORE-FINES           VALUE 'Y'.
       PROCEDURE DIVISION.
       MAIN-LINE.
           OPEN INPUT FINE-FILE
           EXEC SQL DELETE FROM LIBRARY.FINE END-EXEC
           PERFORM UNTIL NO-MORE-FINES
               READ FINE-FILE
                   AT END SET NO-MORE-FINES TO TRUE
                   NOT AT END PERFORM POST-FINE
               END-READ
           END-PERFORM
           CLOSE FINE-FILE
           GOBACK.
       POST-FINE.
           MOVE FINE-LOAN TO DB-LOAN
           MOVE FINE-DUE-YY TO DB-DUE-YY
           MOVE FINE-AMOUNT TO DB-AMOUNT
           EXEC SQL
               INSERT INTO LIBRARY.FINE (LOAN_NO, DUE_YEAR, AMOUNT)
               VALUES (:DB-LOAN, :DB-DUE-YY, :DB-AMOUNT)
           END-EXEC.
