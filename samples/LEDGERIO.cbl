       IDENTIFICATION DIVISION.
       PROGRAM-ID. LEDGERIO.
      * Looks up what an account owes. Result 0: found. 4: nothing
      * is owed. 90: the ledger cannot be read.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT LEDGER-FILE ASSIGN TO "ledger.txt"
               ORGANIZATION IS LINE SEQUENTIAL
               FILE STATUS IS LEDGER-STATUS.
       DATA DIVISION.
       FILE SECTION.
       FD  LEDGER-FILE.
       01  LEDGER-ENTRY.
           05  LE-ACCOUNT          PIC 9(6).
           05  LE-OWED             PIC 9(5)V99.
       WORKING-STORAGE SECTION.
       01  LEDGER-STATUS           PIC XX.
       LINKAGE SECTION.
       01  REQUEST.
           05  RQ-FUNCTION         PIC X(4).
           05  RQ-ACCOUNT          PIC 9(6).
           05  RQ-RESULT           PIC 99.
       01  OWED                    PIC S9(7)V99 COMP-3.
       PROCEDURE DIVISION USING REQUEST OWED.
       LOOK-UP.
           MOVE 0 TO OWED.
           OPEN INPUT LEDGER-FILE.
           IF LEDGER-STATUS NOT = "00"
               MOVE 90 TO RQ-RESULT
               GOBACK.
           MOVE 4 TO RQ-RESULT.
           PERFORM UNTIL LEDGER-STATUS NOT = "00" OR RQ-RESULT = 0
               READ LEDGER-FILE
                   NOT AT END
                       IF LE-ACCOUNT = RQ-ACCOUNT
                           MOVE LE-OWED TO OWED
                           MOVE 0 TO RQ-RESULT
                       END-IF
               END-READ
           END-PERFORM.
           CLOSE LEDGER-FILE.
           GOBACK.
