/** Whether a name fits a pattern with `*` and `?`. Both must be in the same letter case. */
export function fitsWildcard(pattern: string, name: string): boolean {
  let [at, position] = [0, 0];
  // Going back only to the last star keeps the time polynomial, which a regular expression would not.
  let [star, resumeAt] = [-1, 0];
  while (position < name.length) {
    if (pattern[at] === '*') [star, resumeAt] = [at++, position];
    else if (pattern[at] === '?' || pattern[at] === name[position]) [at, position] = [at + 1, position + 1];
    else if (star >= 0) [at, position] = [star + 1, ++resumeAt];
    else return false;
  }
  return /^\**$/.test(pattern.slice(at));
}
