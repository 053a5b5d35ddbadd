/** One reason to put a name in a rule file. Plain data, so that a worker can send it. */
export interface Finding {
  name: string;
  isSure: boolean;
  evidence: string;
  file: string;
  line: number;
}
