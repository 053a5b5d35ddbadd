/** What the two characters that a port returns for a file operation mean. */
export const FileStatus = {
  OK: '00',
  AT_END: '10',
  DUPLICATE_KEY: '22',
  NOT_FOUND: '23',

  isSuccess: (status: string): boolean => status.startsWith('0'),
  isAtEnd: (status: string): boolean => status.startsWith('1'),
  isInvalidKey: (status: string): boolean => status.startsWith('2'),

  /** A failure that the program does not provide for ends the run. */
  check(status: string, file: string): void {
    if (!FileStatus.isSuccess(status)) throw new Error(`file status ${status} on ${file}`);
  },
};
