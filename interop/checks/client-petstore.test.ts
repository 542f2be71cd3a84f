// Stipule's own client against the petstore.

import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { createClient } from '../out/apis/petstore/client.js';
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
});
