# IBM MQ: the calls of its interface, and the descriptors and options that they take.
calls:
  - MQCONN
  - MQCONNX
  - MQDISC
  - MQOPEN
  - MQCLOSE
  - MQGET
  - MQPUT
  - MQPUT1
  - MQINQ
  - MQSET
  - MQBEGIN
  - MQCMIT
  - MQBACK
  - MQSUB
  - MQSUBRQ
  - MQSTAT
  - MQCB
  - MQCTL
  - MQCRTMH
  - MQDLTMH
  - MQSETMP
  - MQINQMP
  - MQDLTMP
  - MQBUFMH
  - MQMHBUF
  - CSQB*
variables: [MQMD, MQMD-*, MQOD, MQOD-*, MQGMO, MQPMO, MQCNO, MQCNO-*, MQGMO-*, MQPMO-*]
guarded: keep
