import assert from 'node:assert/strict';
import { test } from 'node:test';
import { apis, loadZod, readJSON, type Trial } from './apis.js';
import { differences, explain, type Difference } from './differences.js';
import { ajvJudge, fromServer, zodJudge, type Judge, type OpenAPI, type Tool } from './judges.js';

interface Tally {
  values: number;
  invalid: number;
  /** How many values got one verdict from all. */
  agreed: number;
  known: { tool: Tool; difference: Difference }[];
  unexplained: string[];
}

const emptyTally = (): Tally => ({ values: 0, invalid: 0, agreed: 0, known: [], unexplained: [] });

function compare(api: string, judges: [Tool, Judge][], tally = emptyTally()): Tally {
  for (const trial of readJSON<Trial[]>(api, 'verdicts.json')) {
    const { name, verdicts } = trial;
    for (const { body, complaints: reported } of verdicts) {
      const server = fromServer(reported);
      const isInvalid = server.length > 0;
      let agreed = true;
      for (const [tool, judge] of judges) {
        const own = judge(trial, JSON.parse(body));
        if (isInvalid === own.length > 0) {
          continue;
        }
        agreed = false;
        const [refuser, complaints] = isInvalid ? (['server', server] as const) : ([tool, own] as const);
        const difference = explain(tool, refuser, complaints, body);
        if (difference) {
          tally.known.push({ tool, difference });
        } else {
          const reasons = complaints.map(({ code, path }) => `${code} at /${path.join('/')}`).join(', ');
          tally.unexplained.push(`${api} ${name}: of the server and ${tool}, only ${refuser} refuses (${reasons}) ${body}`);
        }
      }
      tally.values++;
      tally.invalid += Number(isInvalid);
      tally.agreed += Number(agreed);
    }
  }
  return tally;
}

test('the server, Ajv and exact Zod give the same verdicts', async (t) => {
  const tally = emptyTally();
  for (const api of apis) {
    compare(api, [['Ajv', ajvJudge(readJSON(api, 'openapi.json'))], ['Zod', zodJudge(await loadZod(api, 'exact'))]], tally);
  }
  const { values, invalid, agreed, known, unexplained } = tally;
  t.diagnostic(`${values} values of ${apis.length} APIs, ${invalid} of them invalid; all three agree on ${agreed}`);
  const unseen: string[] = [];
  for (const difference of differences) {
    for (const tool of difference.tools) {
      const count = known.filter((seen) => seen.tool === tool && seen.difference === difference).length;
      t.diagnostic(`${String(count).padStart(5)} ${tool}: ${difference.name}`);
      if (count === 0) {
        unseen.push(`${tool}: ${difference.name}`);
      }
    }
  }
  assert.equal(unexplained.length, 0, `${unexplained.length} disagreements, such as:\n${unexplained.slice(0, 20).join('\n')}`);
  assert.deepEqual(unseen, [], 'a difference that no value shows must leave the list');
  assert.ok(agreed >= 10_000, 'too few values');
  assert.ok(Math.abs(invalid / values - 0.5) < 0.1, 'about half of the values must be invalid');
});

test('a bound that is off by one is noticed', () => {
  const document = JSON.stringify(readJSON<OpenAPI>('petstore', 'openapi.json'));
  const judge = ajvJudge(JSON.parse(document.replaceAll('"maxLength":80', '"maxLength":81')));
  assert.match(compare('petstore', [['Ajv', judge]]).unexplained.join('\n'), /only server refuses \(string_too_long at \/name\)/);
});

test('Zod in its usual spellings is noticed', async () => {
  const judge = zodJudge(await loadZod('petstore', 'zod'));
  assert.match(compare('petstore', [['Zod', judge]]).unexplained.join('\n'), /only server refuses \(field_unknown at \/undeclared\)/);
});
