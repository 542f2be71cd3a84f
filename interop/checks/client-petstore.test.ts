// Stipule's own client against the petstore.

import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { createClient } from '../out/apis/petstore/client.js';
import * as exact from '../out/apis/petstore/exact.js';
import { launch, open } from './browser.js';
import { origin, token } from './petstore.js';

const api = createClient({ baseUrl: origin, headers: { Authorization: `Bearer ${token}` } });

async function create(name: string) {
  const result = await api.pets.create({ body: { name, price: 12.5, notes: 'Shy.' } });
  assert.ok(result.ok);
  assert.equal(result.headers.location, `/pets/${result.data.pet.id}`);
  return result.data.pet;
}

test('the petstore serves the client that is tested here', async () => {
  assert.equal(await (await fetch(`${origin}/client.ts`)).text(), await readFile('out/apis/petstore/client.ts', 'utf8'));
});

test('change a pet, and find it by a nested filter', async () => {
  const { id } = await create('Salt & Vinegar');
  const changed = await api.pets.update({ path: { id }, body: { notes: null } });
  assert.ok(changed.ok);
  assert.equal(changed.data.pet.notes, null);
  const found = await api.pets.list({ query: { filter: { name: 'salt &', status: ['available'], price: { max: 12.5 } }, page: { size: 5 } } });
  assert.ok(found.ok);
  assert.deepEqual(found.data.pets, [changed.data.pet]);
});

test('a refusal has its issues', async () => {
  const result = await api.pets.create({ body: { name: '', price: 1 } });
  assert.ok(result.status === 400);
  assert.deepEqual(result.error.issues.map((issue) => issue.pointer), ['/name']);
});

test('a photo comes back as it was sent', async () => {
  const { id } = await create('Mochi');
  const bytes = Uint8Array.of(137, 80, 78, 71, 13, 10);
  const sent = await api.pets.uploadPhoto({ path: { id }, body: { photo: new File([bytes], 'mochi.png', { type: 'image/png' }) } });
  assert.ok(sent.ok);
  assert.deepEqual(sent.data.photo, { name: 'mochi.png', media_type: 'image/png', size: 6 });
  const photo = await api.pets.showPhoto({ path: { id } });
  assert.ok(photo.ok);
  assert.deepEqual(new Uint8Array(await photo.data.arrayBuffer()), bytes);

  const part = await api.pets.showPhoto({ path: { id }, headers: { range: 'bytes=1-3' } });
  assert.ok(part.status === 206);
  assert.equal(await part.data.text(), 'PNG');
  const again = await api.pets.showPhoto({ path: { id }, headers: { 'if-none-match': photo.response.headers.get('etag') ?? '' } });
  assert.equal(again.status, 304);
});

test('put creates, and then takes the pet that it gave', async () => {
  const path = { id: randomUUID() };
  const created = await api.pets.put({ path, body: { name: 'Miso', price: 3 } });
  assert.ok(created.status === 201);
  assert.equal(created.headers.location, `/pets/${path.id}`);
  const replaced = await api.pets.put({ path, body: created.data.pet });
  assert.ok(replaced.status === 200);
  assert.deepEqual(replaced.data, created.data);
});

test('pets as a table', async () => {
  const { id } = await create('=Tabby');
  const table = await api.pets.list({ query: { filter: { name: '=tabby' } }, accept: 'text/csv' });
  assert.ok(table.ok);
  assert.equal((await table.data.text()).split('\n')[1], `${id},'=Tabby,12.5,available,,,Shy.`);
});

test('a stream has the changes since its call returned, until it ends', async () => {
  const stream = await api.pets.watch({ query: { seconds: 3 } });
  assert.ok(stream.ok);
  const { id } = await create('Nori');
  await api.pets.delete({ path: { id } });
  const changes = [];
  for await (const { data } of stream.data) {
    changes.push(exact.PetsWatchItemSchema.parse(data));
  }
  assert.deepEqual(changes, [{ pet_id: id, kind: 'created' }, { pet_id: id, kind: 'removed' }]);
});

test('a write without the token is refused', async () => {
  const result = await createClient({ baseUrl: origin }).pets.create({ body: { name: 'Udon', price: 1 } });
  assert.ok(result.status === 401);
  assert.equal(result.error.issues[0].code, 'unauthorized');
});

test('the client runs in a browser', async (t) => {
  const browser = await launch();
  t.after(() => browser.close());
  const { page, faults } = await open(browser, `${origin}/docs`);
  await page.route('**/client.js', (route) => route.fulfill({ path: 'out/js/out/apis/petstore/client.js', contentType: 'text/javascript' }));
  const seen = await page.evaluate(async ({ module, token }) => {
    const client: { createClient: typeof createClient } = await import(module);
    const api = client.createClient({ baseUrl: '', headers: { Authorization: `Bearer ${token}` } });
    const stream = await api.pets.watch();
    const created = await api.pets.create({ body: { name: 'Éclair', price: 2 } });
    const path = { id: created.ok ? created.data.pet.id : '' };
    await api.pets.uploadPhoto({ path, body: { photo: new File(['picture'], 'éclair.png') } });
    const photo = await api.pets.showPhoto({ path });
    const refusal = await api.pets.list({ headers: { cookie: 'a=1' } }).catch(String);
    for await (const { data } of stream.ok ? stream.data : []) {
      return [photo.ok && (await photo.data.text()), data.pet_id === path.id && data.kind, refusal];
    }
    return [];
  }, { module: '/client.js', token });
  assert.deepEqual(seen, ['picture', 'created', `TypeError: The value of "cookie" can't be sent in the headers: a browser sets this header itself`]);
  assert.deepEqual(faults, []);
});
