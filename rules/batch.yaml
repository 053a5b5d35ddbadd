# Batch programs: every file, the console, and the calls that abend the job.
files: ['*']
statements: [DISPLAY, ACCEPT, EXHIBIT]
calls: [CEE3ABD, CEE3AB2, CEE3DMP, CEEMOUT, ILBOABN0]
guarded: keep
