# yaml-language-server: $schema=schema.json
# The rules for samples/PGM.cbl, and a start for your own. docs/rules.md explains each key.
extends: [batch]
calls: [LEDGERIO]
variables: ['IO-*']
