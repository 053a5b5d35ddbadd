import type { RecordClass } from '../discover/record-class.js';
import type { Occurrence } from '../discover/subject.js';
import type { ClassModel, Evidence, OperationModel } from '../model.js';
import { entryOf, locationAt, pictureOf } from '../origin.js';

/** Why the group is a class at all. */
function standing({ item, subject, isRecord, subclasses, typeCode }: RecordClass): Evidence[] {
  const name = subject.nameOf(item);
  const what = subject.isUnion(item)
    ? `stands for the records that share the storage of ${item.area.name}`
    : item.owner
      ? `is a record of ${item.owner.name}`
      : item.table
        ? 'is an entry of a table'
        : isRecord && item.level <= 1
          ? `is a record${item.storage === 'supplied' ? ' that the compiler declares' : subject.model.unit.isFragment ? ' of a copybook' : ` in ${item.storage}`}`
          : 'is a group of several items';
  const reasons = [
    `${name} ${what}`,
    ...(typeCode
      ? [`${typeCode.member.item.name} chooses among ${subclasses.length} of its alternatives`]
      : []),
  ];
  return reasons.map((reason, at) => ({
    reason,
    ...locationAt(subject.model, entryOf(at === 0 ? item : typeCode!.member.item)),
  }));
}

export function classModel(recordClass: RecordClass, operations: OperationModel[]): ClassModel {
  const { name, superclass, occurrences, codes } = recordClass;
  const nameOf = ({ item, subject }: Occurrence): string => subject.nameOf(item);
  return {
    name,
    extends: superclass?.name ?? null,
    items: [...new Set(occurrences.map(nameOf))],
    size: (superclass ?? recordClass).item.size,
    declarations: occurrences.map(({ item, subject }) => ({
      program: subject.name,
      item: subject.nameOf(item),
      ...locationAt(subject.model, entryOf(item)),
    })),
    typeCode: recordClass.typeCode ? nameOf(recordClass.typeCode.member) : null,
    codes: codes.filter((code) => code !== undefined).map(String),
    isOtherwise: codes.includes(undefined),
    evidence: [...(superclass ? [] : standing(recordClass)), ...recordClass.evidence],
    members: recordClass.members.map((member) => ({
      name: member.name,
      item: nameOf(member),
      type: member.type?.name ?? (pictureOf(member.item) || `X(${member.item.size})`),
      isClass: member.type !== undefined,
      offset: member.offset,
      size: member.item.size,
      occurs: member.item.table?.maximum ?? null,
      isView: member.isView,
    })),
    operations,
  };
}
