// One box over names and labels. The list of names is loaded when it is first needed, a part at a time.
import { folded } from '../../estate/query/estate.js';
import type { SearchEntry } from '../pages.js';
import { failure, h, hrefOf, isTyping, labelled, note, replace } from './dom.js';
import type { Store } from './store.js';

const MOST_SHOWN = 40;

interface Candidate {
  entry: SearchEntry;
  name: string;
  label: string;
}

export function searchBox(store: Store): HTMLElement {
  const input = h('input', {
    type: 'search',
    placeholder: 'Search names and labels  ( / )',
    'aria-label': 'Search names and labels',
    autocomplete: 'off',
    spellcheck: 'false',
  });
  const results = h('div', { class: 'results', 'aria-live': 'polite', hidden: '' });
  const box = h('div', { class: 'search', role: 'search' }, input, results);
  const parts: (Candidate[] | undefined)[] = [];
  const partAt = async (at: number): Promise<Candidate[] | undefined> =>
    (parts[at] ??= (await store.find('search', at))?.map((entry) => ({
      entry,
      name: folded(entry[1]),
      label: folded(entry[2] ?? ''),
    })));

  let searching = Promise.resolve();
  let searches = 0;
  const search = async (): Promise<void> => {
    const number = ++searches;
    const text = folded(input.value).trim();
    const words = text.split(/[\s*]+/);
    results.hidden = text === '';
    // The very name or label, then those that start so, then those that hold every word.
    const ranks: SearchEntry[][] = [[], [], []];
    let count = 0;
    for (let at = 0; text !== ''; at++) {
      const part = await partAt(at);
      if (!part || number !== searches) return;
      for (const { entry, name, label } of part) {
        if (!words.every((word) => name.includes(word) || label.includes(word))) continue;
        const rank =
          ranks[
            name === text || label === text ? 0 : name.startsWith(text) || label.startsWith(text) ? 1 : 2
          ]!;
        if (rank.length < MOST_SHOWN) rank.push(entry);
        count++;
      }
      const links = ranks
        .flat()
        .slice(0, MOST_SHOWN)
        .map(([kind, name, label]) =>
          h(
            'a',
            { href: hrefOf(['show', kind, name]) },
            h('span', { class: 'kind' }, kind),
            ' ',
            name,
            labelled(label),
          ),
        );
      replace(
        results,
        links,
        count === 0
          ? note('Nothing is found.')
          : count > MOST_SHOWN && note(`${count - MOST_SHOWN} more; type more of the name.`),
      );
    }
  };
  const start = (): void => {
    searching = search().catch((fault) => replace(results, failure(fault)));
  };
  input.addEventListener('input', start);
  input.addEventListener('focus', start);
  results.addEventListener('click', () => (results.hidden = true));
  // Some browsers give a clicked link no focus, and the list would close before the click ends.
  results.addEventListener('mousedown', (event) => event.preventDefault());
  box.addEventListener(
    'focusout',
    ({ relatedTarget }) => (results.hidden ||= !box.contains(relatedTarget as Node)),
  );

  box.addEventListener('keydown', (event) => {
    // Enter and the arrows belong to the input method while Japanese is being composed.
    if (event.isComposing) return;
    const stops = [input, ...results.querySelectorAll('a')];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[stops.indexOf(event.target as HTMLInputElement) + step]?.focus();
    else if (event.key === 'Escape') document.querySelector('main')!.focus();
    else if (event.key === 'Enter' && event.target === input)
      void searching.then(() => results.hidden || results.querySelector('a')?.click());
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  addEventListener('keydown', (event) => {
    if (event.key !== '/' || isTyping(event)) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  return box;
}
