import type { Analysis } from '../model/analyse.js';
import { wholeFile } from '../source/diagnostic.js';
import { prepare } from './prepare/prepare.js';
import { compile } from './run/gnucobol.js';
import { ScratchFolder } from './scratch-folder.js';
import { Side } from './side.js';

/** For a result that is not meant to run. Throws a Refusal if GnuCOBOL does not take it. */
export async function requireCompilable(main: Analysis): Promise<void> {
  const side = new Side({ main, find: () => undefined }, () => true);
  const source = prepare(main, {
    sites: [],
    isRecorded: () => false,
    scratchName: () => 'FILE',
    watched: new Set(),
    cicsPrograms: new Set(),
    probes: [],
  });
  const scratch = new ScratchFolder();
  try {
    const { dialect } = side.main;
    const place = wholeFile(main.unit.file.path);
    await compile({
      side: 'result',
      place,
      folder: scratch.path,
      dialect,
      sources: [source],
      declaredWords: side.declaredWords,
      isSyntaxOnly: true,
    });
  } finally {
    scratch.close();
  }
}
