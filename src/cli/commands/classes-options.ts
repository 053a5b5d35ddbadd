import { type Command, Option } from 'commander';
import { type ReadingFlags, withReadingOptions } from '../settings.js';

export interface ClassesFlags extends ReadingFlags {
  lang?: 'ts' | 'java';
  out?: string;
  package?: string;
  skeleton?: boolean;
  mermaid?: boolean;
  overrides?: string;
}

export const withClassesOptions = (command: Command): Command =>
  withReadingOptions(
    command
      .argument('<file...>', 'programs, copybooks, folders or globs')
      .addOption(
        new Option('--lang <language>', 'generate a library; without it, print the model').choices([
          'ts',
          'java',
        ]),
      )
      .option('--out <dir>', 'the folder for the library')
      .option('--package <name>', 'its Java package or npm name')
      .option('--skeleton', 'leave the bodies of methods to be written, with their COBOL in comments')
      .option(
        '--overrides <file>',
        'a YAML file that renames, merges or separates classes, or names type codes',
      )
      .addOption(new Option('--mermaid', 'print the model as a Mermaid class diagram').conflicts('json')),
  );
