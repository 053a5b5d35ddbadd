      * The symbolic map of mapset LOANSET.
       01  LOANMAPI.
           02  FILLER                  PIC X(12).
           02  LOANNOL                 PIC S9(4) COMP.
           02  LOANNOF                 PIC X.
           02  LOANNOI                 PIC X(8).
           02  BOOKL                   PIC S9(4) COMP.
           02  BOOKF                   PIC X.
           02  BOOKI                   PIC X(30).
           02  DUEYYL                  PIC S9(4) COMP.
           02  DUEYYF                  PIC X.
           02  DUEYYI                  PIC X(2).
           02  OWEDL                   PIC S9(4) COMP.
           02  OWEDF                   PIC X.
           02  OWEDI                   PIC X(7).
       01  LOANMAPO REDEFINES LOANMAPI.
           02  FILLER                  PIC X(15).
           02  LOANNOO                 PIC X(8).
           02  FILLER                  PIC X(3).
           02  BOOKO                   PIC X(30).
           02  FILLER                  PIC X(3).
           02  DUEYYO                  PIC X(2).
           02  FILLER                  PIC X(3).
           02  OWEDO                   PIC ZZZ9.99.
