import type { Statement } from '../../syntax/tree/index.js';
import type { Recorded } from '../run/recorder.js';
import { Random } from './random.js';
import type { Reply } from './replies.js';

/** How a run starts: with the replies that an earlier one had, and then with new ones. */
export interface Course {
  /** The run whose temper it has. */
  ancestor: number;
  replayed: Reply[];
}

/** Steers seeded runs into new code, by building on those that found some. */
export class Explorer {
  /** What the runs that found new code left for their next task. */
  readonly commareas: Buffer[] = [];
  /** The number of the last such run. */
  lastGain = 0;
  private readonly reached = new Set<Statement>();
  private readonly finds: Course[] = [];
  private readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(`explorer ${seed}`);
  }

  course(number: number): Course {
    const { random, finds } = this;
    if (finds.length === 0 || random.chance(0.5)) return { ancestor: number, replayed: [] };
    const { ancestor, replayed } = random.pick(random.chance(0.5) ? finds.slice(-3) : finds);
    return { ancestor, replayed: replayed.slice(0, random.below(replayed.length)) };
  }

  learn(
    number: number,
    { ancestor }: Course,
    reached: Iterable<Statement>,
    calls: readonly Recorded[],
  ): void {
    const known = this.reached.size;
    for (const statement of reached) this.reached.add(statement);
    if (this.reached.size === known) return;
    this.lastGain = number;
    this.finds.push({ ancestor, replayed: calls.flatMap(({ reply }) => reply ?? []) });
    for (const { signature, site, sent } of calls.slice(-3)) {
      const commarea = sent[site.operands.findIndex(({ label }) => label === 'COMMAREA')];
      if (commarea && signature.startsWith('CICS RETURN')) this.commareas.push(commarea.bytes);
    }
  }
}
