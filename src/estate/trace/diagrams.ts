import type { CallRow } from './calls.js';

const MOST_NAMES = 6;

interface Graph {
  nodes: { id: string; lines: string[]; isProgram: boolean; isAbsent: boolean }[];
  edges: { from: string; to: string; lines: string[] }[];
}

function graphOf(rows: readonly CallRow[]): Graph {
  const graph: Graph = { nodes: [], edges: [] };
  const ids = new Map<string, string>();
  const couple = (word: string, names: readonly string[]): string[] => {
    const rest = names.length > MOST_NAMES ? `, +${names.length - MOST_NAMES} more` : '';
    return names.length === 0 ? [] : [`${word}: ${names.slice(0, MOST_NAMES).join(', ')}${rest}`];
  };
  for (const row of rows) {
    if (!ids.has(row.node)) {
      ids.set(row.node, `n${ids.size}`);
      const isAbsent = row.status === 'missing' || row.status === 'unresolved';
      const lines = [row.name, ...(row.label ? [row.label] : []), ...(isAbsent ? [`(${row.status})`] : [])];
      graph.nodes.push({ id: ids.get(row.node)!, lines, isProgram: row.kind === 'program', isAbsent });
    }
    if (row.caller !== null)
      graph.edges.push({
        from: ids.get(row.caller)!,
        to: ids.get(row.node)!,
        lines: [...couple('in', row.in), ...couple('out', row.out)],
      });
  }
  return graph;
}

export function asMermaid(rows: readonly CallRow[]): string {
  const { nodes, edges } = graphOf(rows);
  const text = (lines: readonly string[]): string =>
    `"${lines.map((line) => line.replace(/["#<>&`|\\\p{Cc}]/gu, (mark) => `#${mark.codePointAt(0)};`)).join('<br>')}"`;
  return [
    'flowchart LR',
    ...nodes.map(({ id, lines, isProgram }) =>
      isProgram ? `  ${id}[${text(lines)}]` : `  ${id}(${text(lines)})`,
    ),
    ...edges.map(({ from, to, lines }) => `  ${from} -->${lines.length > 0 ? `|${text(lines)}|` : ''} ${to}`),
    '',
  ].join('\n');
}

export function asDot(rows: readonly CallRow[]): string {
  const { nodes, edges } = graphOf(rows);
  const text = (lines: readonly string[]): string =>
    `"${lines.map((line) => line.replace(/["\\]/g, '\\$&').replace(/\p{Cc}/gu, ' ')).join('\\n')}"`;
  return [
    'digraph calls {',
    '  rankdir=LR;',
    ...nodes.map(
      ({ id, lines, isProgram, isAbsent }) =>
        `  ${id} [label=${text(lines)}, shape=${isProgram ? 'box' : 'ellipse'}${isAbsent ? ', style=dashed' : ''}];`,
    ),
    ...edges.map(({ from, to, lines }) => `  ${from} -> ${to} [label=${text(lines)}];`),
    '}',
    '',
  ].join('\n');
}
