// The petstore that the withpetstore command has started.

import assert from 'node:assert/strict';

function setting(name: string): string {
  const value = process.env[name];
  assert.ok(value, `${name} is not set; run this with make`);
  return value;
}

export const origin = setting('PETSTORE_URL');
export const token = setting('PETSTORE_TOKEN');
