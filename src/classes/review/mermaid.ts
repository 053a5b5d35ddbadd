import type { HierarchyModel } from '../model.js';

/** Mermaid takes a member with parentheses for a method, and gives `*`, `$` and quotation marks meanings too. */
const plain = (text: string): string =>
  text
    .replace(/\(/g, '[')
    .replace(/\)/g, ']')
    .replace(/[^\p{L}\p{N} [\],.+-]/gu, '_');

const node = (name: string): string => (/^\w+$/.test(name) ? name : `\`${name}\``);

export function mermaidDiagram({ classes, associations }: HierarchyModel): string {
  const boxes = classes.flatMap(({ name, members, operations }) => [
    `class ${node(name)} {`,
    ...members
      .filter(({ isView }) => !isView)
      .map(
        (member) => `  +${member.name}: ${plain(member.type)}${member.occurs ? ` x ${member.occurs}` : ''}`,
      ),
    ...operations.map(
      ({ name: method, role }) => `  ${role === 'helper' || role === 'pulled-up' ? '#' : '+'}${method}()`,
    ),
    '}',
  ]);
  const links = classes.flatMap(({ name, extends: superclass, codes, isOtherwise, members }) => [
    ...(superclass
      ? [
          `${node(superclass)} <|-- ${node(name)} : ${plain([...codes, ...(isOtherwise ? ['other'] : [])].join(', ')).trim() || 'blank'}`,
        ]
      : []),
    ...members
      .filter(({ isClass }) => isClass)
      .map(
        (member) => `${node(name)} ${member.isView ? '..>' : '*--'} ${node(member.type)} : ${member.name}`,
      ),
  ]);
  const uses = associations.map(({ from, kind, to }) => `${node(from)} --> ${node(to)} : ${kind}`);
  return `classDiagram\n${[...boxes, ...links, ...uses].map((line) => `  ${line}\n`).join('')}`;
}
