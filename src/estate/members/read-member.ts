import { Collector } from './collector.js';
import type { FindMember, Language, MemberFacts, MemberText } from './facts.js';
import { readJcl } from './jcl/read-jcl.js';

type Reader = (member: MemberText, out: Collector) => void;

const READERS: Partial<Record<Language, Reader>> = { jcl: readJcl };

export function readMember(member: MemberText, language: Language, find: FindMember): MemberFacts {
  const out = new Collector(find);
  READERS[language]?.(member, out);
  return out.facts;
}
