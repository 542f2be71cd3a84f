// The only ways in which Ajv and exact Zod may differ from the server. Each is
// recognised by the complaint itself, so it excuses nothing else in a value.

import type { Complaint, Tool } from './judges.js';
import { fitsDouble, spelledAt } from './spelling.js';

/** A complaint that only one side has. */
interface Dispute extends Complaint {
  tool: Tool;
  refuser: Tool | 'server';
  /** What the complaint is about, as the tool saw it. */
  value: unknown;
  /** The same, with each number as the text that was sent. */
  spelled: unknown;
}

export interface Difference {
  name: string;
  tools: Tool[];
  covers(dispute: Dispute): boolean;
}

const serverSays = ({ refuser, about }: Dispute, detail: RegExp) => refuser === 'server' && detail.test(String(about.detail));
const isText = (value: unknown, pattern: RegExp) => typeof value === 'string' && pattern.test(value);
const isRounded = (spelled: unknown) => typeof spelled === 'string' && !fitsDouble(spelled);

export const differences: Difference[] = [
  {
    name: 'an integer beyond 2^53 is refused',
    tools: ['Zod'],
    covers: (d) => d.refuser === 'Zod' && d.about.origin === 'int' && Math.abs(Number(d.value)) > Number.MAX_SAFE_INTEGER,
  },
  {
    name: 'an integer beyond int64 is accepted',
    tools: ['Ajv'],
    covers: (d) => typeof d.value === 'number' && serverSays(d, /^Must be at (most 9223372036854775807|least -9223372036854775808)$/),
  },
  {
    name: 'a number is judged after rounding to a double',
    tools: ['Ajv', 'Zod'],
    covers({ tool, refuser, code, value, spelled }) {
      if (Array.isArray(spelled)) {
        return refuser === tool && (code === 'uniqueItems' || code === 'custom') && spelled.some(isRounded);
      }
      // Zod rounds a quoted decimal too, but reads a quoted integer as a BigInt.
      return (typeof value === 'number' || (tool === 'Zod' && isText(value, /[.eE]/))) && isRounded(spelled);
    },
  },
  {
    name: 'a multiple of a step such as 0.01 is refused, since Ajv divides doubles',
    tools: ['Ajv'],
    covers({ refuser, code, value, about }) {
      const steps = Number(value) / Number(about.multipleOf);
      return refuser === 'Ajv' && code === 'multipleOf' && Math.abs(steps / Math.round(steps) - 1) < 1e-15;
    },
  },
  {
    name: 'the bounds and step of a quoted number are not checked',
    tools: ['Ajv'],
    covers: (d) => typeof d.value === 'string' && serverSays(d, /^Must (be (at least|at most|greater than|less than|a multiple of) |not have .*exponent)/),
  },
  {
    name: 'the length of a binary is checked only to the nearest three bytes',
    tools: ['Ajv'],
    covers: (d) => serverSays(d, /bytes?$/) && Math.ceil(Number(d.about.actual) / 3) === Math.ceil(Number(d.about.min ?? d.about.max) / 3),
  },
  {
    name: 'two spellings of one item count as unique',
    tools: ['Ajv'],
    covers: (d) => serverSays(d, /same item twice/) && Array.isArray(d.value) && new Set(d.value).size === d.value.length,
  },
  {
    name: 'ajv-formats enforces a format that is only a hint',
    tools: ['Ajv'],
    covers: ({ refuser, code, about }) =>
      refuser === 'Ajv' && code === 'format' && (about.format === 'email' ? !about.pattern : about.format === 'int32' && !about.maximum),
  },
  {
    name: 'ajv-formats takes more: a leap second, a space for T, +05 and +0530, urn:uuid:, line breaks in base64',
    tools: ['Ajv'],
    covers: ({ refuser, code, value, about }) =>
      refuser === 'server' &&
      code === 'type_invalid' &&
      ((about.expected === 'datetime' && isText(value, /:60|\d \d|[+-]\d\d(\d\d)?$/)) ||
        (about.expected === 'uuid' && isText(value, /^urn:uuid:/)) ||
        (about.expected === 'binary' && isText(value, /\n/))),
  },
  {
    name: 'a declared key __proto__ is refused',
    tools: ['Ajv'],
    covers: (d) => d.refuser === 'Ajv' && d.code === 'additionalProperties' && d.about.additionalProperty === '__proto__',
  },
  {
    name: 'the value of a key __proto__ is not checked',
    tools: ['Zod'],
    covers: (d) => d.refuser === 'server' && d.code !== 'field_unknown' && d.path.includes('__proto__'),
  },
  {
    name: 'a repeated key, a lone surrogate and too deep a nesting pass JSON.parse',
    tools: ['Ajv', 'Zod'],
    covers: (d) => d.refuser === 'server' && (d.code === 'field_duplicate' || d.code === 'depth_exceeded' || isText(d.about.hint, /surrogate/)),
  },
];

/** Returns the difference behind the first complaint, provided that each has one. */
export function explain(tool: Tool, refuser: Tool | 'server', complaints: Complaint[], body: string): Difference | undefined {
  const found = complaints.map((complaint) => {
    // A value that fits two variants of a oneOf is the union's own fault.
    const fitsSeveral = complaint.about.passingSchemas || complaint.about.inclusive === false;
    if (complaint.variants && !fitsSeveral) {
      return complaint.variants.map((variant) => explain(tool, refuser, variant, body)).find(Boolean);
    }
    const dispute = { ...complaint, tool, refuser, ...spelledAt(body, complaint.path) };
    return differences.find((difference) => difference.tools.includes(tool) && difference.covers(dispute));
  });
  return found.every(Boolean) ? found[0] : undefined;
}
