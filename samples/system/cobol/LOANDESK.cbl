       IDENTIFICATION DIVISION.
       PROGRAM-ID. LOANDESK.
      * Shows a loan and its fine. It needs the CICS translator and
      * the SQL precompiler.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
           EXEC SQL INCLUDE SQLCA END-EXEC.
           COPY LOANREC.
           COPY LOANSET.
       01  DB-LOAN                     PIC S9(8) COMP-3.
       01  DB-OWED                     PIC S9(4)V99 COMP-3 VALUE 0.
       PROCEDURE DIVISION.
       MAIN-LINE.
           EXEC CICS RECEIVE MAP('LOANMAP') MAPSET('LOANSET')
               INTO(LOANMAPI)
           END-EXEC
           PERFORM FIND-LOAN
           MOVE LOAN-TITLE TO BOOKO
           MOVE LOAN-DUE-YY TO DUEYYO
           MOVE DB-OWED TO OWEDO
           EXEC CICS SEND MAP('LOANMAP') MAPSET('LOANSET')
               FROM(LOANMAPO)
           END-EXEC
           EXEC CICS RETURN TRANSID('LOAN') END-EXEC.
       FIND-LOAN.
           EXEC CICS READ FILE('LOANS') INTO(LOAN-RECORD)
               RIDFLD(LOANNOI)
           END-EXEC
           MOVE LOAN-NUMBER TO DB-LOAN
           EXEC SQL
               SELECT AMOUNT INTO :DB-OWED
               FROM LIBRARY.FINE WHERE LOAN_NO = :DB-LOAN
           END-EXEC.
