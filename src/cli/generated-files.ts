// Writes reports. A file that reeng did not generate is never replaced or removed.
import {
  appendFileSync,
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { DATA_MARK, dataLine, HTML_MARK, htmlPage } from '../report/html.js';
import { messages as reportMessages } from '../report/messages.js';
import type { Review, SiteInfo } from '../report/pages.js';
import { DATA_FOLDER, keyOf, shelfName, shelfOf } from '../report/shelves.js';
import type { Put } from '../report/site/catalogue.js';
import { refuse, wholeFile } from '../source/diagnostic.js';
import { kindOf, readBytes, writeBytes } from './files.js';
import { deferInterrupts } from './interrupts.js';
import { messages } from './messages.js';
import { packagePath } from './package-root.js';

const MOST_BUFFERED = 32_000_000;

function hasMark(path: string, mark: string): boolean {
  if (!lstatSync(path).isFile()) return false;
  const start = Buffer.alloc(mark.length);
  const descriptor = openSync(path, 'r');
  readSync(descriptor, start);
  closeSync(descriptor);
  // Version control may have changed its line ends.
  return start.toString().startsWith(mark.trimEnd());
}

function writing<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (fault) {
    if (!(fault as NodeJS.ErrnoException).syscall) throw fault;
    return refuse(messages.cannotWrite(fault), wholeFile(path));
  }
}

/** Throws a Refusal if anything is there but a file that reeng generated. */
export function requireReplaceable(path: string, mark: string = HTML_MARK): void {
  if (writing(path, () => lstatSync(path, { throwIfNoEntry: false }) && !hasMark(path, mark)))
    refuse(reportMessages.inTheWay(), wholeFile(path));
}

function pageText(entry: 'site' | 'review', content: SiteInfo | Review): string {
  const bundled = (extension: string): string =>
    readBytes(packagePath('dist', 'browser', entry + extension)).toString();
  return htmlPage({ script: bundled('.js'), style: bundled('.css') }, content);
}

export function writeReview(path: string, review: Review): void {
  requireReplaceable(path);
  writeBytes(path, pageText('review', review));
}

function isAbandonedDraft(name: string): boolean {
  const owner = /^\.reeng-(\d+)\.tmp$/.exec(name)?.[1];
  try {
    return owner !== undefined && !process.kill(Number(owner), 0);
  } catch (fault) {
    return (fault as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/**
 * A site is gathered in a hidden folder, so that a run which fails leaves the earlier one whole. A signal ends the run
 * at once, where a handler would wait for a long query; the next run removes the folder.
 */
export class SiteDraft {
  readonly index: string;
  private readonly draft: string;
  private readonly data: string;
  private readonly pending: string[][];
  private buffered = 0;

  constructor(
    private readonly folder: string,
    private readonly info: SiteInfo,
  ) {
    this.index = join(folder, 'index.html');
    this.data = join(folder, DATA_FOLDER);
    this.draft = join(folder, `.reeng-${process.pid}.tmp`);
    this.pending = Array.from({ length: info.shelves }, () => []);
    this.requireRoom();
    writing(folder, () => {
      mkdirSync(this.draft, { recursive: true });
      for (const name of readdirSync(folder).filter(isAbandonedDraft))
        rmSync(join(folder, name), { recursive: true });
      this.pending.forEach((_, shelf) => writeFileSync(join(this.draft, shelfName(shelf)), DATA_MARK));
    });
  }

  readonly put: Put = (kind, page, id = '', part = '') => {
    const line = `${keyOf(kind, id, part)}\t${JSON.stringify(page)}\n`;
    this.pending[shelfOf(kind, id, part, this.info.shelves)]!.push(line);
    if ((this.buffered += line.length) > MOST_BUFFERED) this.flush();
  };

  publish(): void {
    this.flush();
    this.requireRoom();
    deferInterrupts();
    writing(this.folder, () => {
      writeFileSync(join(this.draft, 'index.html'), pageText('site', this.info));
      mkdirSync(this.data, { recursive: true });
      const names = new Set(this.pending.map((_, shelf) => shelfName(shelf)));
      for (const name of names) renameSync(join(this.draft, name), join(this.data, name));
      renameSync(join(this.draft, 'index.html'), this.index);
      for (const name of readdirSync(this.data))
        if (/^\d+\.js$/.test(name) && !names.has(name) && hasMark(join(this.data, name), DATA_MARK))
          rmSync(join(this.data, name));
    });
  }

  discard(): void {
    rmSync(this.draft, { recursive: true, force: true });
  }

  private requireRoom(): void {
    for (const path of [this.folder, this.data])
      if (kindOf(path) === 'file') refuse(reportMessages.inTheWay(), wholeFile(path));
    requireReplaceable(this.index);
    this.pending.forEach((_, shelf) => requireReplaceable(join(this.data, shelfName(shelf)), DATA_MARK));
  }

  private flush(): void {
    this.buffered = 0;
    this.pending.forEach((lines, shelf) => {
      if (lines.length > 0)
        writing(this.folder, () =>
          appendFileSync(join(this.draft, shelfName(shelf)), dataLine(lines.splice(0).join(''))),
        );
    });
  }
}
