// The docs page in headless Chromium.

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { chromium } from 'playwright-core';
import type { PetsListOutput } from '../out/apis/petstore/types.js';
import { origin, token } from './petstore.js';

function launch() {
  const executablePath = process.env.PATH?.split(delimiter).map((folder) => join(folder, 'chromium')).find(existsSync);
  assert.ok(executablePath, 'chromium is not on PATH');
  return chromium.launch({
    executablePath,
    chromiumSandbox: process.getuid?.() !== 0, // as root it does not start with one
    args: ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
  });
}

async function countPets(): Promise<number> {
  const list: PetsListOutput = await (await fetch(`${origin}/pets`)).json();
  return list.pagination.total;
}

test('the docs page stays on its origin, and creates a pet', async (t) => {
  const browser = await launch();
  t.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1200, height: 1900 } });
  const faults: string[] = [];
  await page.route(
    (url) => url.origin !== origin,
    (route) => {
      faults.push(`a request for ${route.request().url()}`);
      return route.abort();
    },
  );
  // What the page's policy blocks is never requested, and shows only here.
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));

  await page.goto(`${origin}/docs`);
  await page.getByRole('heading', { name: 'Petstore' }).waitFor();
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  const dialog = page.locator('.modal-ux');
  await dialog.getByRole('textbox').fill(token);
  await dialog.locator('button[type=submit]').click();
  await dialog.getByText('Close').click();

  const before = await countPets();
  const create = page.locator('#operations-pets-petsCreate');
  await create.getByText('Add a pet').click();
  await create.getByRole('button', { name: 'Try it out' }).click();
  // The body is sent as the page proposes it.
  await create.getByRole('button', { name: 'Execute' }).click();
  const answer = create.locator('.live-responses-table .response');
  assert.equal(await answer.locator('.response-col_status').innerText(), '201', await answer.innerText());
  await page.screenshot({ path: 'out/docs.png' });

  assert.equal(await countPets(), before + 1);
  assert.deepEqual(faults, []);
});
