import assert from 'node:assert/strict';
import { test } from 'node:test';
import { z } from 'zod';
import { apis, loadZod } from './apis.js';

test('each Zod module loads, and each schema in it runs', async (t) => {
  let count = 0;
  for (const api of apis) {
    for (const module of ['zod', 'exact'] as const) {
      for (const [name, schema] of Object.entries(await loadZod(api, module))) {
        assert.ok(schema instanceof z.ZodType, `${api}: ${name}`);
        // Zod looks at a union's tags and at lazy schemas only when it parses.
        assert.doesNotThrow(() => schema.safeParse({}), `${api}: ${name}`);
        count++;
      }
    }
  }
  assert.ok(count > 0);
  t.diagnostic(`${count} schemas of ${apis.length} APIs`);
});
