import { Collector } from './collector.js';
import type { FindMember, Language, MemberFacts, MemberText } from './facts.js';

type Reader = (member: MemberText, out: Collector) => void;

const READERS: Partial<Record<Language, Reader>> = {};

export function readMember(member: MemberText, language: Language, find: FindMember): MemberFacts {
  const out = new Collector(find);
  READERS[language]?.(member, out);
  return out.facts;
}
