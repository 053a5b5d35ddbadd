      * One book on loan.
       01  LOAN-RECORD.
           05  LOAN-NUMBER             PIC 9(8).
           05  LOAN-BORROWER           PIC X(6).
           05  LOAN-TITLE              PIC X(30).
           05  LOAN-DUE-DATE.
               10  LOAN-DUE-YY         PIC 99.
               10  LOAN-DUE-MM         PIC 99.
               10  LOAN-DUE-DD         PIC 99.
           05  LOAN-DAILY-RATE         PIC 9V99.
           05  FILLER                  PIC X(7).
