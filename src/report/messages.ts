import { error, type Message, warning } from '../source/diagnostic.js';

export const messages = {
  inTheWay: (): Message =>
    error(
      'cannot-write',
      'this is in the way: reeng did not generate it',
      'move it, or choose another place',
    ),
  unfinished: (): Message =>
    error('report-unfinished', 'a report needs a finished index', 'run reeng index again'),
  stale: (): Message =>
    warning(
      'report-stale',
      'this member has changed since it was indexed, so its lines may not match',
      'run reeng index again',
    ),
  noSource: (cause: string): Message => warning('report-no-source', `its source is left out: ${cause}`),
  noRoles: (cause: string): Message => warning('report-no-roles', `its I/O is not marked: ${cause}`),
  noClasses: (cause: string): Message =>
    warning('report-no-classes', `no classes are proposed for these programs: ${cause}`),
};
