      * One meter reading, as the field service delivers it.
       01  READING.
           05  RD-ACCOUNT          PIC 9(6).
           05  RD-TARIFF           PIC X.
               88  HOUSEHOLD       VALUE "H".
               88  COMMERCIAL      VALUE "C".
           05  RD-PREVIOUS         PIC 9(5).
           05  RD-CURRENT          PIC 9(5).
