# Db2: all embedded SQL, its communication areas, and the attachment and message routines.
statements: [EXEC SQL]
variables: [SQLCA, SQLDA]
calls: [DSNTIAR, DSNTIAC, DSNALI, DSNRLI]
guarded: keep
