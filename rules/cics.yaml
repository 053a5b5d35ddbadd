# CICS: every command, and the interface block that reports its outcome.
statements: [EXEC CICS]
variables: [DFHEIBLK]
guarded: keep
