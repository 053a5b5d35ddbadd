// The browser follows chains with the code of `reeng impact`. It has no database, so every step that a chain
// can take is taken once here, and what the index answers on the way is kept as pages.
import { basename } from 'node:path';
import { Estate } from '../../estate/query/estate.js';
import { Links } from '../../estate/trace/links.js';
import { holderOf, type Place } from '../../estate/trace/places.js';
import { Programs } from '../../estate/trace/program-data.js';
import { spanOf } from '../../estate/trace/spans.js';
import { answerId, sqlOver } from '../shelves.js';
import type { Catalogue } from './catalogue.js';

const EVERY_BYTE = spanOf(0, 2 ** 31);

export function putAnswers({ estate, sources, put }: Catalogue): void {
  const asked = new Set<string>();
  const sql = sqlOver((query, values) => {
    const rows = estate.sql.all(query, ...values);
    const [id, part] = answerId(query, values);
    if (asked.size < asked.add(id + part).size) put('answer', rows, id, part);
    return rows;
  });
  const programs = new Programs(new Estate(sql, { path: '', labels: [] }));
  const links = new Links(programs);
  const stores = new Map<string, Place>();
  const leave = (place: Place): void => {
    for (const way of ['forward', 'backward'] as const)
      for (const { to } of links.from(place, way).links)
        if (!to.program && !stores.has(holderOf(to))) stores.set(holderOf(to), { ...to, span: EVERY_BYTE });
  };

  for (const id of estate.sql.column<number>("SELECT id FROM programs WHERE kind = 'program' ORDER BY id")) {
    const program = programs.get(id);
    void [program.statements, program.paragraphs];
    program.areas.forEach((_, area) => {
      program.layoutOf(area);
      // Only a port leads out of the program.
      if (program.refsIn(area).some(({ ports }) => ports.length > 0))
        leave({ program, area, span: EVERY_BYTE });
    });
  }
  for (const store of stores.values()) leave(store);
  put('names', {
    files: Object.fromEntries(sources.map(({ id, path }) => [id, basename(path)])),
    labels: [...estate.labels],
  });
}
