// Stipule's own client reads answers, here from a server that sends what each test
// tells it to. Half of these tests are in the types: they must compile.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { after, test } from 'node:test';
import { createClient, type NotesV2Note, type Problem } from '../out/apis/advanced/client.js';
import * as foreign from '../out/apis/foreign/client.js';
import type { Holds, Same } from './same.js';

let listener: RequestListener;
const server = createServer((request, response) => listener(request, response)).listen(0, '127.0.0.1');
await once(server, 'listening');
after(() => server.close().closeAllConnections());

const baseUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
const api = createClient({ baseUrl });

function answer(status: number, body?: unknown, headers: Record<string, string | string[]> = {}) {
  const isText = typeof body === 'string';
  listener = (_, response) => response.writeHead(status, { 'content-type': isText ? 'text/html' : 'application/json', ...headers }).end(isText ? body : JSON.stringify(body));
}

/** Returns a client whose answer comes a byte at a time. */
function trickling(text: string) {
  const bytes = Array.from(new TextEncoder().encode(text));
  const pull = (controller: ReadableStreamDefaultController) => (bytes.length > 0 ? controller.enqueue(Uint8Array.of(bytes.shift()!)) : controller.close());
  return createClient({ baseUrl, fetch: async () => new Response(new ReadableStream({ pull })) });
}

async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const list: T[] = [];
  for await (const item of items) {
    list.push(item);
  }
  return list;
}

const note: NotesV2Note = { id: 1, title: 'Milk', changed_at: '2024-02-29T12:00:00.000Z' };
const problem: Problem = { title: 'No', status: 409, layer: 'http', issues: [] };
const put = () => api.notes.put({ path: { id: 1 }, body: note });

test('several answers narrow by status', async () => {
  answer(201, { note }, { location: '/notes/1' });
  const result = await put();
  assert.ok(result.ok);
  type _Statuses = Holds<Same<typeof result.status, 200 | 201>>;
  // @ts-expect-error: only a 201 has the header
  result.headers.location;
  assert.ok(result.status === 201);
  assert.deepEqual([result.data.note, result.headers.location], [note, '/notes/1']);
});

test('errors have their own fields and headers', async () => {
  answer(429, problem, { 'retry-after': '30' });
  const busy = await put();
  assert.ok(busy.status === 429);
  assert.equal(busy.headers['retry-after'] + 1, 31);

  answer(409, { ...problem, current_version: 7 });
  const stale = await put();
  assert.ok(stale.status === 409 && 'current_version' in stale.error);
  assert.equal(stale.error.current_version, 7);
});

test('an answer that is not as declared is a result too', async () => {
  answer(502, '<h1>Bad gateway</h1>');
  const undeclared = await put();
  assert.ok(undeclared.status === 502);
  type _Unknown = Holds<Same<typeof undeclared.error, unknown>>;
  assert.equal(undeclared.error, '<h1>Bad gateway</h1>');

  answer(413, '<h1>Too large</h1>');
  const refused = await put();
  assert.ok(refused.status === 413);
  type _Problem = Holds<Same<typeof refused.error, Problem>>;
  assert.deepEqual(refused.error.issues, []);

  answer(200, '<h1>Log in to the network</h1>');
  const page = await put();
  assert.deepEqual([page.ok, page.status, page.response.status], [false, 0, 200]);
});

test('a declared redirect is not followed', async () => {
  answer(301, undefined, { location: '/notes/2' });
  const moved = await api.notes.show({ path: { id: 1 } });
  assert.ok(moved.status === 301);
  assert.equal(moved.headers.location, '/notes/2');
});

test('an exact status wins over a range, and that over the default', async () => {
  const start = () => foreign.createClient({ baseUrl }).startJob({ body: { command: 'ls' } });
  answer(404, { message: 'dropped' });
  const missing = await start();
  assert.ok(missing.status === 404);
  type _Empty = Holds<Same<typeof missing.error, undefined>>;
  assert.equal(missing.error, undefined);
  for (const status of [418, 503]) {
    answer(status, { message: 'no' });
    const failed = await start();
    assert.ok(failed.status === 418 || failed.status === 503);
    assert.equal(failed.error.message, 'no');
  }
});

test('another media type and a file are blobs', async () => {
  listener = (request, response) => response.end(request.headers.accept === 'text/csv' ? 'title\n' : '{"notes":[]}');
  const [table, list] = [await api.notes.list({ accept: 'text/csv' }), await api.notes.list()];
  assert.ok(table.ok && list.ok);
  assert.deepEqual([await table.data.text(), list.data.notes], ['title\n', []]);

  answer(206, '%PDF');
  const part = await api.transfers.download({ path: { name: 'a' }, headers: { range: 'bytes=0-3' } });
  assert.ok(part.ok);
  assert.equal(await part.data.text(), '%PDF');
});

test('each cookie that is set is an item', async () => {
  const cookies = ['a=1; Expires=Thu, 29 Feb 2024 12:00:00 GMT', 'b=2'];
  answer(204, undefined, { 'set-cookie': cookies });
  const result = await api.logIn({ body: { name: 'a', password: 'b' } });
  assert.ok(result.ok);
  assert.deepEqual(result.headers['set-cookie'], cookies);
});

test('events are read whatever their chunks and line breaks', async () => {
  const change = { note_id: 1, kind: 'é' };
  const data = `data: ${JSON.stringify(change)}`;
  const result = await trickling(`: alive\n\nid: 7\r\nevent: saved\r\n${data}\r\n\r\n${data}\r\r${data}\n`).transfers.watch();
  assert.ok(result.ok);
  assert.deepEqual(await all(result.data), [{ data: change, event: 'saved', id: '7' }, { data: change, event: 'message', id: '7' }]);

  const lines = await trickling('{"title":"a"}\n\n{"title":"😀"}').transfers.dump();
  assert.ok(lines.ok);
  assert.deepEqual((await all(lines.data)).map((item) => item.title), ['a', '😀']);
});

test('a failure in the middle of a stream is thrown by the loop', async () => {
  const result = await trickling(`event: error\ndata: ${JSON.stringify(problem)}\n\n`).transfers.watch();
  assert.ok(result.ok);
  await assert.rejects(all(result.data), { cause: problem });
});

test('leaving the loop closes the connection', async () => {
  const closed = new Promise((resolve) => {
    listener = (_, response) => response.on('close', resolve).write('{"title":"a"}\n');
  });
  const result = await api.transfers.dump();
  assert.ok(result.ok);
  for await (const item of result.data) {
    assert.equal(item.title, 'a');
    break;
  }
  await closed;
});

test('headers come from the client, anew for each call, and then from the call', async () => {
  listener = ({ headers }, response) => response.writeHead(500).end(`${headers.authorization} ${headers['x-trace']}`);
  let count = 0;
  const client = createClient({ baseUrl, headers: async () => ({ Authorization: `${++count}`, 'X-Trace': 'common' }) });
  const [first, second] = [await client.transfers.dump(), await client.transfers.dump({ headers: { 'x-trace': 'own' } })];
  assert.ok(!first.ok && !second.ok);
  assert.deepEqual([first.error, second.error], ['1 common', '2 own']);
});

test('a signal ends a call', async () => {
  const controller = new AbortController();
  listener = () => controller.abort();
  await assert.rejects(api.transfers.dump({ signal: controller.signal }), { name: 'AbortError' });
});

export function refusedByTheTypes() {
  // @ts-expect-error: the path is required
  api.notes.show();
  // @ts-expect-error: the id is read-only
  api.notes.put({ path: { id: 1 }, body: { id: 1, title: 'Milk' } });
  // @ts-expect-error: there is no such media type
  api.notes.list({ accept: 'text/xml' });
  // @ts-expect-error: a write-only field is never received
  note.secret;
}
