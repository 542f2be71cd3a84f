// Stipule's own client against the petstore.

import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { createClient } from '../out/apis/petstore/client.js';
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
});

test('the client runs in a browser', async (t) => {
  const browser = await launch();
  t.after(() => browser.close());
  const { page, faults } = await open(browser, `${origin}/docs`);
  await page.route('**/client.js', (route) => route.fulfill({ path: 'out/js/out/apis/petstore/client.js', contentType: 'text/javascript' }));
  const seen = await page.evaluate(async ({ module, token }) => {
    const client: { createClient: typeof createClient } = await import(module);
    const api = client.createClient({ baseUrl: '', headers: { Authorization: `Bearer ${token}` } });
    const created = await api.pets.create({ body: { name: 'Éclair', price: 2 } });
    const path = { id: created.ok ? created.data.pet.id : '' };
    await api.pets.uploadPhoto({ path, body: { photo: new File(['picture'], 'éclair.png') } });
    const photo = await api.pets.showPhoto({ path });
    const refusal = await api.pets.list({ headers: { cookie: 'a=1' } }).catch(String);
    return [photo.ok && (await photo.data.text()), refusal];
  }, { module: '/client.js', token });
  assert.deepEqual(seen, ['picture', `TypeError: The value of "cookie" can't be sent in the headers: a browser sets this header itself`]);
  assert.deepEqual(faults, []);
});
