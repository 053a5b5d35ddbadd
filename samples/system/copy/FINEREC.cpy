      * One overdue loan and its fine.
       01  FINE-RECORD.
           05  FINE-LOAN               PIC 9(8).
           05  FINE-BORROWER           PIC X(6).
           05  FINE-TITLE              PIC X(30).
           05  FINE-DUE-YY             PIC 99.
           05  FINE-DAYS               PIC 9(4).
           05  FINE-AMOUNT             PIC 9(4)V99.
           05  FILLER                  PIC X(4).
