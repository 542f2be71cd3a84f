// The docs page in headless Chromium. Each request is sent as the page proposes it,
// with nothing typed but a file chosen. Screenshots go to out/screenshots.

import assert from 'node:assert/strict';
import { after, test, type TestContext } from 'node:test';
import type { Locator, Page } from 'playwright-core';
import { readJSON } from './apis.js';
import { launch, open } from './browser.js';
import { startMock, startPetstore } from './servers.js';

const browser = await launch();
after(() => browser.close());

interface Operation {
  operationId: string;
  requestBody?: { content: Record<string, { example?: unknown }> };
  responses: Record<string, { content?: Record<string, unknown> }>;
}

/** One way to try an operation: with a media type to send, or one to ask for. */
interface Attempt {
  id: string;
  sends?: string;
  accepts?: string;
}

function operationsOf(api: string): Operation[] {
  const { paths } = readJSON<{ paths: Record<string, Record<string, Operation>> }>(api, 'openapi.json');
  return Object.values(paths).flatMap((item) => Object.values(item));
}

function attemptsAt({ operationId: id, requestBody, responses }: Operation): Attempt[] {
  const first = Object.keys(requestBody?.content ?? {}).map((sends) => ({ id, sends }));
  const others = Object.keys(Object.values(responses)[0].content ?? {}).slice(1).map((accepts) => ({ id, accepts }));
  return [...(first.length > 0 ? first : [{ id }]), ...others];
}

const nameOf = ({ id, sends, accepts }: Attempt) => [id, sends, accepts].filter(Boolean).join(' ');

/** Presses Try it out and Execute, and returns the operation's part of the page. */
async function execute(page: Page, { id, sends, accepts }: Attempt): Promise<Locator> {
  const operation = page.locator(`.opblock[id$="-${id}"]`);
  await operation.locator('.opblock-summary-control').click();
  await operation.getByRole('button', { name: 'Try it out' }).click();
  if (sends) {
    await operation.getByLabel('Request content type').selectOption(sends);
  }
  if (accepts) {
    await operation.getByLabel('Media Type').first().selectOption(accepts);
  }
  await page.waitForTimeout(settling);
  for (const input of await operation.locator('tr:has(.required) input[type=file], .opblock-description-wrapper > input[type=file]').all()) {
    await input.setInputFiles({ name: 'photo.png', mimeType: 'image/png', buffer: Buffer.from('picture') });
  }
  await operation.getByRole('button', { name: 'Execute' }).click();
  return operation;
}

/** The page takes over what its fields show only after a pause, and gives no sign of that. */
const settling = 600;

/** Returns the status that the page shows, after it has taken a screenshot. */
async function statusOf(operation: Locator, screenshot: string): Promise<string> {
  const status = operation.locator('.live-responses-table .response .response-col_status');
  const shown = await status.innerText({ timeout: 20_000 }).catch(() => 'nothing was sent');
  await operation.screenshot({ path: `out/screenshots/${screenshot.replace(/\W+/g, '-')}.png` });
  return shown;
}

async function docsOf(t: TestContext, origin: string): Promise<Page> {
  const { page, faults } = await open(browser, `${origin}/docs`);
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  return page;
}

async function succeeds(page: Page, attempt: Attempt, api: string): Promise<string> {
  const operation = await execute(page, attempt);
  const status = await statusOf(operation, `${api} ${nameOf(attempt)}`);
  const shown = (await operation.locator('.live-responses-table .response-col_description pre, .request-url pre').allInnerTexts()).join('\n');
  assert.match(status, /^2\d\d(\s+Undocumented)?$/, `${status}\n${shown}`);
  assert.ok(shown.includes(`content-type: ${attempt.accepts ?? ''}`) || status === '204', shown);
  return shown;
}

for (const attempt of operationsOf('petstore').flatMap(attemptsAt)) {
  test(`a new petstore takes ${nameOf(attempt)}`, async (t) => {
    const petstore = await startPetstore();
    t.after(petstore.stop);
    await succeeds(await docsOf(t, petstore.origin), attempt, 'petstore');
  });
}

test('one petstore takes every operation, from the top of the page down', async (t) => {
  const petstore = await startPetstore();
  t.after(petstore.stop);
  const page = await docsOf(t, petstore.origin);
  for (const { operationId: id } of operationsOf('petstore')) {
    await succeeds(page, { id }, 'in turn');
  }
});

for (const attempt of operationsOf('forms').flatMap(attemptsAt)) {
  test(`the examples of ${nameOf(attempt)} arrive as the document gives them`, async (t) => {
    const mock = await startMock('out/apis/forms/contract.json', '--echo');
    t.after(mock.stop);
    const page = await docsOf(t, mock.origin);
    const answer = page.waitForResponse((response) => new URL(response.url()).pathname.startsWith('/forms/'));
    answer.catch(() => undefined); // succeeds says why
    await succeeds(page, attempt, 'forms');
    const example = operationsOf('forms').find((o) => o.operationId === attempt.id)?.requestBody?.content[attempt.sends!].example ?? {};
    const echo = await (await answer).json();
    assert.deepEqual({ ...echo, ...example }, echo);
    assert.ok(attempt.id !== 'formsBody' || !Object.keys(echo).some((key) => key.startsWith('legacy')), 'what the example lacks was sent');
  });
}

test('a token that is given to the page is sent', async (t) => {
  const petstore = await startPetstore('-token', 'secret');
  t.after(petstore.stop);
  const page = await docsOf(t, petstore.origin);
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  const dialog = page.locator('.modal-ux');
  await dialog.getByRole('textbox').fill('secret');
  await dialog.locator('button[type=submit]').click();
  await dialog.getByText('Close').click();
  await succeeds(page, { id: 'petsCreate' }, 'token');
});
