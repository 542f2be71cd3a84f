// A client made by openapi-typescript and openapi-fetch, against the petstore.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import createClient from 'openapi-fetch';
import * as exact from '../out/apis/petstore/exact.js';
import type { components, paths } from '../out/petstore-paths.js';
import { origin, token } from './petstore.js';

const client = createClient<paths>({ baseUrl: origin, headers: { Authorization: `Bearer ${token}` } });

async function create(name: string, price: number) {
  const { data, error } = await client.POST('/pets', { body: { name, price, notes: 'Shy.', tags: [name] } });
  assert.ifError(error);
  return exact.PetsCreateOutputSchema.parse(data).pet;
}

test('create fills in the defaults', async () => {
  const pet = await create('Mochi', 12.5);
  assert.deepEqual([pet.name, pet.price, pet.status, pet.traits], ['Mochi', 12.5, 'available', {}]);
});

test('what the types refuse, the server refuses', async () => {
  // @ts-expect-error: there is no such status
  const { error } = await client.POST('/pets', { body: { name: 'Mochi', price: 1, status: 'lost' } });
  assert.deepEqual(exact.ProblemSchema.parse(error).issues.map((issue) => issue.pointer), ['/status']);
});

// openapi-typescript makes a string of a parameter that travels as JSON.
const asText = (filter: components['schemas']['PetFilter']) => JSON.stringify(filter);

test('a page in brackets', async () => {
  const pet = await create('Salt & Vinegar', 3);
  const { data } = await client.GET('/pets', { params: { query: { filter: asText({ tag: pet.name }), page: { size: 5 } } } });
  assert.deepEqual(data, { pets: [pet], pagination: { number: 1, size: 5, total: 1 } });
});

test('filter by nested values', async () => {
  const pet = await create('Truffle', 9000);
  await create('Caviar', 9001);
  const filter = asText({ status: ['available', 'pending'], price: { min: 8999.99, max: 9000 } });
  const { data } = await client.GET('/pets', { params: { query: { filter } } });
  assert.deepEqual(exact.PetsListOutputSchema.parse(data).pets, [pet]);
});

test('patch tells null from absent', async () => {
  const pet = await create('Nori', 5);
  const { data } = await client.PATCH('/pets/{id}', { params: { path: { id: pet.id } }, body: { price: 6.25, notes: null } });
  assert.deepEqual(data?.pet, { ...pet, price: 6.25, notes: null });
});

test('put takes the pet that was shown', async () => {
  const pet = { ...(await create('Miso', 5)), name: 'Tofu' };
  const { data } = await client.PUT('/pets/{id}', { params: { path: { id: pet.id } }, body: pet });
  assert.deepEqual(exact.PetsPutReplacedOutputSchema.parse(data).pet, pet);
});

test('order a pet, but only once', async () => {
  const pet = await create('Udon', 19.9);
  const order = () =>
    client.POST('/orders', { body: { lines: [{ pet_id: pet.id }], payment: { method: 'invoice', email: 'shop@example.com' } } });
  const { total, payment } = exact.OrdersCreateOutputSchema.parse((await order()).data).order;
  assert.deepEqual([total, payment], [19.9, { method: 'invoice', email: 'shop@example.com', days: 30 }]);
  const { response, error } = await order();
  assert.deepEqual([response.status, error?.issues[0].code], [409, 'pet_sold']);
});
