// Reads what the prepare command wrote.

import { readdirSync, readFileSync } from 'node:fs';
import type { z } from 'zod';

export const apis = readdirSync('out/apis');

export function readJSON<T>(api: string, file: string): T {
  return JSON.parse(readFileSync(`out/apis/${api}/${file}`, 'utf8'));
}

export function loadZod(api: string, module: 'zod' | 'exact'): Promise<Record<string, z.ZodType>> {
  return import(`../out/apis/${api}/${module}.js`);
}

/** The bodies that were sent to one action. A body without complaints was accepted. */
export interface Trial {
  name: string;
  /** The operationId. */
  id: string;
  verdicts: { body: string; complaints?: ServerComplaint[] }[];
}

export interface ServerComplaint {
  issue: { code: string; detail: string; path: (string | number)[]; meta: Record<string, unknown> };
  variants?: ServerComplaint[][];
}
