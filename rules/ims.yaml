# IMS: DL/I by call or by command, and the interface block of the latter.
statements: [EXEC DLI]
variables: [DLIDIB]
calls: [CBLTDLI, AIBTDLI, CEETDLI, AERTDLI]
guarded: keep
