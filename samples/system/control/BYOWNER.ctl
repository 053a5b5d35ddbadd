* By borrower: the borrower, the amount, the year due and the title.
  SORT FIELDS=(9,6,CH,A)
  OUTREC BUILD=(9,6,51,6,45,2,15,30)
