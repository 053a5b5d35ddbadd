// Rewrites rules/schema.json from the types. A test fails when the two differ.
import { writeFileSync } from 'node:fs';
import * as z from 'zod/mini';
import { ruleFileSchema } from '../src/split/rules/schema.js';

writeFileSync('rules/schema.json', `${JSON.stringify(z.toJSONSchema(ruleFileSchema), null, 2)}\n`);
