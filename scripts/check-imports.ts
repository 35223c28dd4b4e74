// Services meet only on D-Bus, so none may import another.

import { importViolations } from './lib/import-rules.ts';
import { TOP } from './lib/workspace.ts';

const violations = importViolations(TOP);
for (const violation of violations) console.error(violation);
process.exitCode = violations.length > 0 ? 1 : 0;
