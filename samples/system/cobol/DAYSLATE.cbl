       IDENTIFICATION DIVISION.
       PROGRAM-ID. DAYSLATE.
      * Days from the due date to today, counting 30 to a month.
       DATA DIVISION.
       LINKAGE SECTION.
       01  LK-DUE.
           05  LK-DUE-YY               PIC 99.
           05  LK-DUE-MM               PIC 99.
           05  LK-DUE-DD               PIC 99.
       01  LK-TODAY.
           05  LK-TODAY-YY             PIC 99.
           05  LK-TODAY-MM             PIC 99.
           05  LK-TODAY-DD             PIC 99.
       01  LK-DAYS                     PIC S9(4).
       PROCEDURE DIVISION USING LK-DUE LK-TODAY LK-DAYS.
       COUNT-DAYS.
           COMPUTE LK-DAYS = (LK-TODAY-YY - LK-DUE-YY) * 360
                           + (LK-TODAY-MM - LK-DUE-MM) * 30
                           + (LK-TODAY-DD - LK-DUE-DD)
           GOBACK.
