// Puts the verdicts of the server, Ajv and Zod into one form.

import { Ajv2020, type ErrorObject } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import type { z } from 'zod';
import type { ServerComplaint, Trial } from './apis.js';

export type Tool = 'Ajv' | 'Zod';

/** One reason to refuse a value. */
export interface Complaint {
  code: string;
  path: string[];
  /** The server's detail and meta, Ajv's schema and parameters, or Zod's issue. */
  about: Record<string, unknown>;
  /** Of a union: why each variant was refused. */
  variants?: Complaint[][];
}

/** Returns what is wrong with a value as the body of an action. */
export type Judge = (action: Trial, value: unknown) => Complaint[];

export function fromServer(complaints?: ServerComplaint[]): Complaint[] {
  return (complaints ?? []).map(({ issue: { code, detail, path, meta }, variants }) => ({
    code,
    path: path.map(String),
    about: { ...meta, detail },
    variants: variants?.map(fromServer),
  }));
}

export function zodJudge(schemas: Record<string, z.ZodType>): Judge {
  return (action, value) => fromZod(schemas[`${action.name}BodySchema`].safeParse(value).error?.issues ?? [], []);
}

function fromZod(issues: z.core.$ZodIssue[], outer: string[]): Complaint[] {
  return issues.map((issue) => {
    const path = [...outer, ...issue.path.map(String)];
    const variants = issue.code === 'invalid_union' ? issue.errors.map((inner) => fromZod(inner, path)) : undefined;
    return { code: issue.code, path, about: { ...issue }, variants };
  });
}

export interface OpenAPI {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, object> };
}

interface Operation {
  operationId: string;
  requestBody?: { content: Record<string, { schema: object } | undefined> };
}

export function ajvJudge({ paths, components }: OpenAPI): Judge {
  const ajv = new Ajv2020({ allErrors: true, verbose: true, ownProperties: true, strictTypes: true, allowUnionTypes: true });
  formats.default(ajv);
  // Ajv refuses keywords that it does not know. These judge nothing.
  ajv.addVocabulary(['components', 'discriminator', 'x-fraction-digits']);
  ajv.addFormat('http-date', true);
  const bodies = new Map<string, object>();
  for (const { operationId, requestBody } of Object.values(paths).flatMap((item) => Object.values(item))) {
    bodies.set(operationId, { ...requestBody?.content['application/json']?.schema, components });
  }
  return (action, value) => {
    const validate = ajv.compile(bodies.get(action.id)!); // Ajv keeps what it has compiled
    return validate(value) ? [] : fromAjv(validate.errors!);
  };
}

/** Ajv lists a union's error after those of its variants, without saying which is whose. */
function fromAjv(errors: ErrorObject[]): Complaint[] {
  let complaints: Complaint[] = [];
  for (const { keyword, instancePath, parentSchema, params } of errors) {
    const path = instancePath.split('/').slice(1).map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
    const complaint: Complaint = { code: keyword, path, about: { ...parentSchema, ...params } };
    if (keyword === 'anyOf' || keyword === 'oneOf') {
      const isInside = (other: Complaint) => path.every((step, i) => other.path[i] === step);
      complaint.variants = complaints.filter(isInside).map((inner) => [inner]);
      complaints = complaints.filter((other) => !isInside(other));
    }
    complaints.push(complaint);
  }
  return complaints;
}
