// Loads pages. A page opened from disk may not fetch, but it may run a script that lies beside it.
import type { Pages } from '../pages.js';
import { DATA_FOLDER, keyOf, type PageId, RECEIVER, shelfName, shelfOf } from '../shelves.js';

export class Store {
  private readonly texts = new Map<string, string>();
  private readonly loads = new Map<number, Promise<void>>();
  private readonly received = new Map<Element | null, string[]>();

  constructor(private readonly shelves: number) {
    const receive = (packed: string): unknown => this.received.get(document.currentScript)?.push(packed);
    Object.assign(window, { [RECEIVER]: receive });
  }

  /** Undefined when it is not loaded yet. */
  peek<Kind extends keyof Pages>(kind: Kind, id: PageId = '', part: PageId = ''): Pages[Kind] | undefined {
    const text = this.texts.get(keyOf(kind, id, part));
    return text === undefined ? undefined : (JSON.parse(text) as Pages[Kind]);
  }

  /** Undefined when there is no such page. */
  async find<Kind extends keyof Pages>(
    kind: Kind,
    id: PageId = '',
    part: PageId = '',
  ): Promise<Pages[Kind] | undefined> {
    const shelf = shelfOf(kind, id, part, this.shelves);
    await (this.loads.get(shelf) ??
      this.loads.set(shelf, this.load(`${DATA_FOLDER}/${shelfName(shelf)}`)).get(shelf));
    return this.peek(kind, id, part);
  }

  async get<Kind extends keyof Pages>(kind: Kind, id: PageId = '', part: PageId = ''): Promise<Pages[Kind]> {
    const page = await this.find(kind, id, part);
    if (page === undefined) throw new Error(`This report has no ${[kind, id, part].join(' ').trim()}.`);
    return page;
  }

  private async load(path: string): Promise<void> {
    const script = document.createElement('script');
    const packs: string[] = [];
    this.received.set(script, packs);
    await new Promise((resolve, reject) => {
      script.src = path;
      script.onload = resolve;
      script.onerror = () =>
        reject(
          new Error(
            `${path} cannot be read. Keep the report's folder whole, and unpack it if it is in an archive.`,
          ),
        );
      document.head.append(script);
    });
    this.received.delete(script);
    for (const text of await Promise.all(packs.map(unpack)))
      for (const line of text.split('\n')) {
        const [key, json] = line.split('\t');
        if (json) this.texts.set(key!, json);
      }
  }
}

function unpack(packed: string): Promise<string> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  return new Response(new Response(bytes).body!.pipeThrough(new DecompressionStream('gzip'))).text();
}
