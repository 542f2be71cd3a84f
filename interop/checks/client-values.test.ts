// Stipule's own client sends seeded random values in every place, to mock --echo.
// Each must arrive as it does in a JSON body, or else throw without being sent.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { createClient } from '../out/places/client.js';
import { startMock } from './servers.js';

const mock = await startMock('out/places/contract.json', '--echo');
after(() => mock.stop());

let requests = 0;
const api = createClient({
  baseUrl: `${mock.origin}/`,
  fetch: (url, init) => {
    requests++;
    return fetch(url, init);
  },
});

const texts = ['', ' ', ' a ', 'null', ' null', 'true', '5', '1e3', 'a/b', '/a', 'a//b', 'a/', '100%', '%2F', '%2e%2e', '.', '..', 'a/../b', '...', 'a,b', 'a|b', 'a b',
  'a+b', 'a&b=c', 'a?b#c', 'a;b', '"', '"a"', '"a,b"', '<a', '<a,b>', '\\', '[]', '[0]', 'a[b]', ']', '{}', '{"id":1}', '["a"]', '0', '_a', '__proto__', 'constructor',
  'é', '😀', '\u00a0', 'a\nb', 'a\r\nb', '\t', '\0'];
const oddValues: unknown[] = [null, [], [''], ['', ''], ['null'], [null], [null, null], [[]], [['']], {}, [{}], 0, -1.5, 1e21, 1e-7, true, ...texts,
  ...texts.map((text) => [text]), ...texts.map((text) => ({ [text]: text }))];

/** Mulberry32. */
function randomFrom(seed: number): () => number {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), seed | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Replaces some of the strings in a value with awkward ones. */
function roughened(value: unknown, random: () => number): unknown {
  const text = () => texts[Math.floor(random() * texts.length)];
  return JSON.parse(JSON.stringify(value), (_, inner) => (typeof inner === 'string' && random() < 0.6 ? text() : inner));
}

const bytes = new Uint8Array([0, 255, 13, 10, 45, 45]);
const base64 = Buffer.from(bytes).toString('base64');

const requestsOf: Record<string, (v: unknown) => object> = {
  json: (v) => ({ body: { v } }),
  query: (v) => ({ query: { v } }),
  form: (v) => ({ body: { v } }),
  multipart: (v) => ({ body: { v, file: new File([bytes], 'a.bin'), files: [new Blob([bytes]), new Blob([])] } }),
  path: (v) => ({ path: { v } }),
  rest: (v) => ({ path: { v } }),
  header: (v) => ({ headers: { v } }),
  cookie: (v) => ({ cookies: { v } }),
};

const some = (v: unknown, holds: (item: unknown) => boolean) => [v].flat().some(holds);
const matches = (pattern: RegExp) => (item: unknown) => typeof item === 'string' && pattern.test(item);

/** What text can't tell from another value of the type, wherever it stands. */
const ambiguous: Record<string, (v: unknown) => boolean> = {
  nullabletext: (v) => v === null,
  anything: (v) => typeof v !== 'string',
  commas: (v) => some(v, matches(/,/)),
  pipes: (v) => some(v, matches(/\|/)),
  numberortext: matches(/^\d+(e\d)?$/),
  textornumber: (v) => typeof v !== 'string',
  manyorone: (v) => typeof v === 'string',
};

/** Says whether the client may refuse a value. It is the list in docs/client.md. */
function mayThrow(type: string, place: string, v: unknown): boolean {
  if (place === 'json' || place === 'multipart') {
    return false;
  }
  if (ambiguous[type]?.(v)) {
    return true;
  }
  if (place === 'query' || place === 'form') {
    return false;
  }
  const splitsOrJoins = { path: /^$/, rest: /^$/, header: /^$|^\s|\s$|^<|[,"]/, cookie: /^$|,/ }[place]!;
  const isUnion = type === 'oneormany' || type === 'manyorone';
  const isLostList =
    Array.isArray(v) &&
    (v.length === 0 || some(v, matches(splitsOrJoins)) || /^ ?null$/.test(v.map(String).join()) || (isUnion && (place !== 'header' || v.length === 1)));
  const unfit = { path: /^\.{0,2}$/, rest: /(^|\/)\.\.?(\/|$)/, header: /[\0\r\n]|^[ \t]|[ \t]$/, cookie: /[^ -~]|[";\\]|^ | $/ }[place]!;
  return isLostList || some(v, matches(unfit));
}

type Call = (request: object) => Promise<{ ok: boolean; data?: Record<string, unknown>; error?: unknown }>;

/** Returns what a handler gets for a value in a JSON body, or undefined if the type does not have it. */
async function asJSON(type: string, v: unknown): Promise<Record<string, unknown> | undefined> {
  const response = await fetch(`${mock.origin}/${type}/json`, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ v }) });
  const echo = await response.json();
  return response.ok ? echo : undefined;
}

test('whatever the types allow arrives as it was given', async (t) => {
  const seeded: Record<string, unknown[]> = JSON.parse(readFileSync('out/places/values.json', 'utf8'));
  const random = randomFrom(1);
  const faults = new Map<string, string>(); // the last of each type and place
  let [arrived, thrown] = [0, 0];
  for (const [type, values] of Object.entries(seeded)) {
    const calls = Object.entries((api as unknown as Record<string, Record<string, Call>>)[type]);
    const candidates = new Set([...values, ...values.map((v) => roughened(v, random)), ...oddValues].map((v) => JSON.stringify(v)));
    for (const text of candidates) {
      const v = JSON.parse(text);
      const want = await asJSON(type, v);
      for (const [place, call] of want ? calls : []) {
        const before = requests;
        const result = await call(requestsOf[place](v)).catch((error: Error) => error);
        if (result instanceof Error) {
          thrown++;
          if (!(result instanceof TypeError) || requests !== before || !mayThrow(type, place, v)) {
            faults.set(`${type} in the ${place}`, `${text} throws ${result}`);
          }
        } else if (isDeepStrictEqual(result.data, place === 'multipart' ? { ...want, file: base64, files: [base64, ''] } : want)) {
          arrived++;
        } else {
          faults.set(`${type} in the ${place}`, `${text} arrives as ${JSON.stringify(result.data ?? result.error)}`);
        }
      }
    }
  }
  t.diagnostic(`${arrived} values of ${Object.keys(seeded).length} types arrived, and ${thrown} were refused before they were sent`);
  assert.deepEqual(Object.fromEntries(faults), {});
  assert.ok(arrived > 5000, 'too few values');
});

test('what no place can hold throws', async () => {
  await assert.rejects(api.text.path({ path: { v: '..' } }), /a URL drops/);
  await assert.rejects(api.text.path({ path: { v: '' } }), /"v" can't be sent in the path/);
  await assert.rejects(api.number.json({ body: { v: NaN } }), /"v" can't be sent/);
  await assert.rejects(api.number.query({ query: { v: Infinity } }), /"v" can't be sent in the query/);
  await assert.rejects(api.uuid.query({ query: { v: '' } }), TypeError);
  await assert.rejects(api.text.header({ headers: { v: 'a\r\nInjected: yes' } }), TypeError);
  for (const [place, call] of Object.entries(api.text as unknown as Record<string, Call>)) {
    await assert.rejects(call(requestsOf[place]('😀'.slice(0, 1))), { name: 'TypeError', message: /"v" can't be sent/ }, place);
  }
});

test('the usual spelling is taken where it loses nothing', async () => {
  const urls: string[] = [];
  const spy = createClient({ baseUrl: '/v1/?key=1', fetch: async (url) => (urls.push(decodeURIComponent(url)), new Response()) });
  await spy.texts.query({ query: { v: ['a', 'b'] } });
  await spy.commas.query({ query: { v: ['a', 'b'] } });
  await spy.flat.query({ query: { v: { a: 'x', b: 2 } } });
  await spy.filter.query({ query: { v: { price: { max: 5 } } } });
  await spy.text.rest({ path: { v: 'a/b' } });
  assert.deepEqual(urls, [
    '/v1/texts/query?key=1&v=a&v=b',
    '/v1/commas/query?key=1&v=a,b',
    '/v1/flat/query?key=1&v[a]=x&v[b]=2',
    '/v1/filter/query?key=1&v={"price":{"max":5}}',
    '/v1/text/rest/a/b?key=1',
  ]);
});
