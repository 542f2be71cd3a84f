// The client's own types.

/** How to reach the API. */
export interface ClientOptions {
  /** What goes before each route's path, such as 'https://example.com/v1', or '' for the page's own origin. */
  baseUrl: string | URL;
  /** Headers for every request, or a function that gives them anew for each. */
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>) | undefined;
  /** Takes the place of the global fetch, to add credentials or retries. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
}

/** Headers by name. One that is undefined is not sent. */
export type HeaderValues = { [name: string]: string | undefined };

/** A declared answer with a status from 200 to 299. */
export interface ApiSuccess<TStatus, TData, THeaders = {}> {
  ok: true;
  status: TStatus;
  data: TData;
  /** The headers that the answer declares. The response has them all, as text. */
  headers: THeaders;
  response: Response;
}

/** Any other answer. */
export interface ApiFailure<TStatus, TError, THeaders = {}> {
  ok: false;
  status: TStatus;
  error: TError;
  headers: THeaders;
  response: Response;
}

/**
 * An answer that the action does not declare, such as a proxy's 502. Its error is the body's JSON, or else its text.
 * The status is 0 if the answer has a declared status but not the JSON that belongs to it.
 */
export type ApiUndeclared<TDeclared> = ApiFailure<0 | StatusRange<2 | 3 | 4 | 5, TDeclared>, unknown>;

/** The statuses that start with a digit, but for some. */
export type StatusRange<TFirst extends number, TExcept = never> = Exclude<AsNumber<`${TFirst}${Digit}${Digit}`>, TExcept>;
type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type AsNumber<TText> = TText extends `${infer TNumber extends number}` ? TNumber : never;

/** One server-sent event. */
export interface ApiEvent<TData> {
  data: TData;
  /** The event's name, which is 'message' if it has none. */
  event: string;
  /** The latest id in the stream, for a Last-Event-ID header. */
  id: string | undefined;
}

// What follows makes a request from a route and its values, and reads the answer.

/** How the server reads one value from text. */
interface TextShape {
  /** Any text is a string, so that no text is null. */
  text?: true;
  nullable?: true;
  /** In a union: for each type of value, the texts that an earlier variant would take for its own. */
  misread?: { [type: string]: RegExp[] };
  /** An object or an array may be sent as JSON. */
  json?: 'object' | 'array' | 'both';
  items?: TextShape;
  /** What joins the items. Without it, the key is repeated. */
  separator?: string;
  /** The items need numbers, as in id[0]=1, to be told from another variant. */
  numbered?: true;
  /** An object's values may be sent in brackets, as in page[size]=5. */
  fields?: TextShapes;
  others?: TextShape;
  /** The field's key in a form, if that differs from the one in JSON. */
  key?: string;
}

type TextShapes = { [name: string]: TextShape };

interface RouteSpec {
  method: string;
  path: (string | (TextShape & { name: string; rest?: true }))[];
  query?: TextShapes;
  headers?: TextShapes;
  cookies?: TextShapes;
  /** The media types that the body is sent in. A form is taken if it has files, or if there is no JSON. */
  body?: { json?: string; raw?: string; form?: string; shape?: TextShape };
  /** The media types that a caller may ask for, the usual one first. */
  accept?: string[];
  /** By status or range. */
  answers: { [status: string]: AnswerSpec };
}

interface AnswerSpec {
  /** What the body may be. A problem is the standard error answer. */
  body?: ('json' | 'problem' | 'blob' | 'events' | 'lines' | 'none')[];
  /** The other media types that the body can be asked for in. */
  others?: string[];
  /** The types of each header's value or, with 'array', of its items. With 'null' or 'required', an absent header is null or []. */
  headers?: { [name: string]: string[] };
}

interface CallValues {
  path?: object | undefined;
  query?: object | undefined;
  headers?: object | undefined;
  cookies?: object | undefined;
  body?: unknown;
  accept?: string | undefined;
  signal?: AbortSignal | undefined;
}

type TextPair = [key: string, text: string];

function caller(options: ClientOptions) {
  return async <TResult>(route: RouteSpec, values: CallValues = {}): Promise<TResult> => {
    const url = urlOf(String(options.baseUrl), route, values);
    const { body, mediaType } = bodyOf(route, values.body);
    const common = typeof options.headers === 'function' ? await options.headers() : options.headers;
    const headers = headersOf(route, values, common, mediaType);
    if (body instanceof FormData) {
      headers.delete('content-type'); // fetch writes it, with the boundary
    }
    const declaresRedirect = Object.keys(route.answers).some((status) => /^3(XX|0[12378])$/.test(status));
    const redirect = declaresRedirect ? 'manual' : 'follow';
    const send = options.fetch ?? fetch; // a browser's fetch fails if it is called as a method
    const response = await send(url, { method: route.method, headers, body, redirect, signal: values.signal ?? null });
    return (await resultOf(route, response, headers.get('accept') ?? '')) as TResult;
  };
}

function unsendable(place: string, name: string, reason = 'the server would read another value'): never {
  throw new TypeError(`The value of ${JSON.stringify(name)} can't be sent in the ${place}: ${reason}`);
}

function own<TValue>(table: { [name: string]: TValue } | undefined, name: string): TValue | undefined {
  return table && Object.prototype.hasOwnProperty.call(table, name) ? table[name] : undefined;
}

function entriesOf(values: object | undefined): [string, unknown][] {
  return Object.entries(values ?? {}).filter(([, value]) => value !== undefined);
}

function jsonOf(top: string, value: unknown): string {
  return JSON.stringify(value, (key, inner: unknown) => {
    const name = whole('JSON', top, key) || top;
    if (typeof inner === 'string') {
      return whole('JSON', name, inner);
    }
    const isLost = inner instanceof Blob || (typeof inner === 'number' && !Number.isFinite(inner));
    return isLost ? unsendable('JSON', name, 'it is a file, or no finite number') : inner;
  });
}

/** Reports whether a text has half of a surrogate pair, for which UTF-8 has no bytes. */
function hasHalfCharacter(text: string): boolean {
  return /[\ud800-\udfff]/.test(text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, ''));
}

/** Returns a text as it is, unless it has half a character. */
function whole(place: string, name: string, text: string): string {
  return hasHalfCharacter(text) ? unsendable(place, name, 'it has half of a surrogate pair') : text;
}

/** Returns the text of a scalar, or undefined if the server would read that as another value. */
function textOf(value: unknown, shape: TextShape): string | undefined {
  if (value === null) {
    return shape.text ? undefined : 'null';
  }
  if (typeof value === 'object' || value === undefined || (typeof value === 'number' && !Number.isFinite(value))) {
    return undefined;
  }
  const text = String(value);
  const meansNoValue = !shape.text && (text.trim() === '' || (shape.nullable && text.trim() === 'null'));
  return meansNoValue || isMisread(text, typeof value, shape) ? undefined : text;
}

function isMisread(text: string, type: string, shape: TextShape): boolean {
  return shape.misread?.[type]?.some((pattern) => pattern.test(text)) ?? false;
}

/** Returns all the lists as one, or undefined if one of them is. */
function joined<TItem>(lists: (TItem[] | undefined)[]): TItem[] | undefined {
  return lists.includes(undefined) ? undefined : lists.flatMap((list) => list ?? []);
}

/** Returns the texts of an array's items, or undefined if one has none or holds the separator. */
function itemTexts(items: unknown[], shape: TextShape): string[] | undefined {
  return joined(
    items.map((item) => {
      const text = shape.items && textOf(item, shape.items);
      return text === undefined || (shape.separator && text.includes(shape.separator)) ? undefined : [text];
    }),
  );
}

/** Spells a value for a query or a form: in the usual way if that loses nothing, and else in one that does not. */
function pairsOf(key: string, value: unknown, shape: TextShape): TextPair[] | undefined {
  if (typeof value !== 'object' || value === null) {
    const text = textOf(value, shape);
    return text === undefined ? undefined : [[key, text]];
  }
  const pairs = Array.isArray(value) ? listPairs(key, value, shape) : bracketPairs(key, value, shape);
  if (pairs || (shape.json !== 'both' && shape.json !== (Array.isArray(value) ? 'array' : 'object'))) {
    return pairs;
  }
  const json = jsonOf(key, value);
  return isMisread(json, 'object', shape) ? undefined : [[key, json]];
}

function listPairs(key: string, items: unknown[], shape: TextShape): TextPair[] | undefined {
  const itemShape = shape.items;
  if (!itemShape) {
    return undefined;
  }
  if (items.length === 0) {
    return [[`${key}[]`, '']];
  }
  const texts = itemTexts(items, shape);
  // Alone, an empty text or the word null would stand for the whole array.
  if (texts && !shape.numbered && !/^\s*(null)?\s*$/.test(texts.join(shape.separator ?? ','))) {
    return shape.separator ? [[key, texts.join(shape.separator)]] : texts.map((text) => [key, text]);
  }
  return shape.separator && !texts ? undefined : joined(items.map((item, i) => pairsOf(`${key}[${i}]`, item, itemShape)));
}

function bracketPairs(key: string, object: object, shape: TextShape): TextPair[] | undefined {
  const pairs = joined(
    entriesOf(object).map(([name, value]) => {
      const inner = own(shape.fields, name) ?? shape.others;
      return inner && /^[^[\]]+$/.test(name) ? pairsOf(`${key}[${inner.key ?? name}]`, value, inner) : undefined;
    }),
  );
  return pairs?.length ? pairs : undefined;
}

/** Spells one key at the top of a query or a form. */
function fieldPairs(name: string, value: unknown, shape: TextShape): TextPair[] | undefined {
  const declared = own(shape.fields, name);
  if (!declared && /[[\]]/.test(name)) {
    return undefined;
  }
  return pairsOf(declared?.key ?? name, value, declared ?? shape.others ?? { text: true });
}

function urlEncoded(place: string, values: object | undefined, shape: TextShape): string {
  const pairs = entriesOf(values).flatMap(([name, value]) => fieldPairs(name, value, shape) ?? unsendable(place, name));
  return pairs.map((pair) => pair.map((text) => encodeURIComponent(whole(place, pair[0], text))).join('=')).join('&');
}

/** Spells a value for a path, a header or a cookie, where a list has commas between its items. */
function simpleText(place: 'path' | 'headers' | 'cookies', name: string, value: unknown, shape: TextShape): string {
  const escaped = (text: string) => (place === 'path' ? encodeURIComponent(whole(place, name, text)) : text);
  if (!Array.isArray(value)) {
    return escaped(textOf(value, shape) ?? unsendable(place, name));
  }
  const items = itemTexts(value, shape)?.map(escaped) ?? unsendable(place, name);
  const text = items.join(',');
  const isOneItem = (item: string) => item !== '' && (place === 'headers' ? isHeaderItem(item) : !item.includes(','));
  // Only a header is split for a union, and there one item may be another variant.
  const readsAsList = shape.numbered ? place === 'headers' && items.length > 1 && !isMisread(text, 'object', shape) : items.length > 0;
  return items.every(isOneItem) && readsAsList && !(shape.nullable && text.trim() === 'null') ? text : unsendable(place, name);
}

/** The server trims a header's items, and does not split inside "quotes" or a leading <address>. */
function isHeaderItem(item: string): boolean {
  const outside = item.replace(/^<[^>]*>/, '').replace(/"(\\.|[^"\\])*"/g, '');
  return item === item.trim() && !/^<|[,"]/.test(outside);
}

function pathOf(route: RouteSpec, values: object | undefined): string {
  const given = new Map(entriesOf(values));
  const parts = route.path.map((part) => {
    if (typeof part === 'string') {
      return part;
    }
    const text = part.rest && !given.has(part.name) ? '' : simpleText('path', part.name, given.get(part.name), part);
    // The rest of a path keeps its slashes, but for those that a router would merge.
    const spelled = part.rest ? text.replace(/(?!^)%2F(?!%2F)/g, '/') : text;
    return spelled === '' && !part.rest ? unsendable('path', part.name, 'it is empty') : spelled;
  });
  const path = parts.join('');
  if (/\/\.\.?(\/|$)/.test(path)) {
    throw new TypeError(`The path ${path} can't be sent: a URL drops the segments . and ..`);
  }
  return path;
}

function urlOf(baseUrl: string, route: RouteSpec, values: CallValues): string {
  const [, base = '', baseQuery] = /^([^?#]*?)\/*(?:\?([^#]*))?(?:#.*)?$/.exec(baseUrl) ?? [];
  const query = [baseQuery, urlEncoded('query', values.query, { fields: route.query ?? {} })].filter(Boolean).join('&');
  return base + pathOf(route, values.path) + (query && `?${query}`);
}

function headersOf(route: RouteSpec, values: CallValues, common: HeaderValues | undefined, mediaType: string | undefined): Headers {
  const headers = new Headers();
  const set = (name: string, text: string) => {
    if (/[\x00-\x08\n-\x1f\x7f]|^[ \t]|[ \t]$/.test(text)) {
      unsendable('headers', name, 'it has a control character, or space at an end');
    }
    // A header's value is bytes, which fetch takes as one character each.
    headers.set(name, encodeURIComponent(whole('headers', name, text)).replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));
  };
  const usual = { accept: route.accept?.[0], ...common };
  entriesOf(usual).forEach(([name, value]) => set(name, String(value)));
  entriesOf({ accept: values.accept, 'content-type': mediaType }).forEach(([name, value]) => set(name, String(value)));
  entriesOf(values.headers).forEach(([name, value]) => set(name, simpleText('headers', name, value, own(route.headers, name) ?? { text: true })));
  const cookies = entriesOf(values.cookies).map(([name, value]) => {
    const text = simpleText('cookies', name, value, own(route.cookies, name) ?? { text: true });
    return /[^ -~]|[";\\]|^ | $/.test(text) ? unsendable('cookies', name, 'a cookie does not hold such characters') : `${name}=${text}`;
  });
  if (cookies.length > 0) {
    headers.set('cookie', cookies.concat(headers.get('cookie') ?? []).join('; '));
  }
  // A browser drops some headers, such as Cookie, without a word.
  const kept = new Request('about:blank', { headers }).headers;
  headers.forEach((_, name) => kept.has(name) || unsendable('headers', name, 'a browser sets this header itself'));
  return headers;
}

function bodyOf({ body: spec }: RouteSpec, value: unknown): { body: string | Blob | FormData | null; mediaType?: string } {
  if (!spec || value === undefined) {
    return { body: null };
  }
  if (spec.raw) {
    const blob = value instanceof Blob ? value : new Blob([new Uint8Array(value as Uint8Array)]);
    return { body: blob, mediaType: blob.type || spec.raw };
  }
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  const hasFiles = isObject && Object.values(value).flat().some((inner) => inner instanceof Blob);
  if (spec.json && !(spec.form && hasFiles)) {
    return { body: jsonOf('body', value), mediaType: spec.json };
  }
  if (!isObject) {
    return unsendable('form', 'body', 'it is no object');
  }
  if (spec.form === 'multipart/form-data') {
    return { body: multipartOf(value, spec.shape ?? {}) };
  }
  return { body: urlEncoded('form', value, spec.shape ?? {}), mediaType: 'application/x-www-form-urlencoded' };
}

function multipartOf(values: object, shape: TextShape): FormData {
  const form = new FormData();
  // FormData rewrites line breaks and half characters, and a key has no escapes that all servers read.
  const isPlain = (text: string) => !/[\r\n]/.test(text) && !hasHalfCharacter(text);
  const isKept = ([key, text]: TextPair) => isPlain(key) && !/["\\\x00-\x1f\x7f]/.test(key) && isPlain(text);
  entriesOf(values).forEach(([name, value]) => {
    const declared = own(shape.fields, name);
    const key = declared?.key ?? name;
    if (!isKept([key, '']) || (!declared && /^$|[[\]]/.test(name))) {
      unsendable('form', name, 'a part cannot have that name');
    }
    const items: unknown[] = [value].flat();
    if (items.length > 0 && items.every((item) => item instanceof Blob)) {
      // An empty file without a name would count as a file input that was left empty.
      items.forEach((item) => form.append(key, item as Blob, (item as File).name || 'blob'));
      return;
    }
    const pairs = fieldPairs(name, value, shape);
    if (pairs?.every(isKept)) {
      pairs.forEach((pair) => form.append(pair[0], pair[1]));
    } else {
      form.append(key, new Blob([jsonOf(name, value)], { type: 'application/json' }), 'value.json');
    }
  });
  return form;
}

async function resultOf(route: RouteSpec, response: Response, accept: string): Promise<object> {
  const { status } = response;
  const spec = route.answers[status] ?? route.answers[`${Math.floor(status / 100)}XX`] ?? route.answers['default'];
  if (!spec || status === 0) {
    const text = await response.text();
    return { ok: false, status, error: (parsed(text) ?? { value: text }).value, headers: {}, response };
  }
  const body = await readBody(spec, response, accept);
  if ('text' in body) {
    return { ok: false, status: 0, error: body.text, headers: {}, response };
  }
  const headers = declaredHeaders(spec, response.headers);
  return { ok: response.ok, status, [response.ok ? 'data' : 'error']: body.value, headers, response };
}

/** Returns the value of a declared answer, or its text if that is not the JSON that it should be. */
async function readBody(spec: AnswerSpec, response: Response, accept: string): Promise<{ value: unknown } | { text: string }> {
  const kinds = spec.body ?? ['none'];
  const saysJson = /^[^;]*[/+]json\s*(;|$)/i.test(response.headers.get('content-type') ?? '');
  const likeliest = kinds.find((kind) => (kind === 'json' || kind === 'problem') === saysJson) ?? kinds[0];
  switch (spec.others?.includes(accept) ? 'blob' : likeliest) {
    case 'blob':
      return { value: await response.blob() };
    case 'events':
      return { value: eventsOf(response) };
    case 'lines':
      return { value: itemsOf(response) };
    case 'none':
      await response.arrayBuffer();
      return { value: undefined };
  }
  const text = await response.text();
  const json = parsed(text);
  const hasIssues = Array.isArray(Object(json?.value).issues);
  if (json && (hasIssues || kinds.includes('json'))) {
    return json;
  }
  // A proxy or a router has answered in the API's place.
  const problem = { title: response.statusText, status: response.status, layer: 'http', issues: [] };
  return kinds.includes('problem') ? { value: problem } : { text };
}

function parsed(text: string): { value: unknown } | undefined {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return undefined;
  }
}

function declaredHeaders(spec: AnswerSpec, headers: Headers): object {
  const values = Object.entries(spec.headers ?? {}).flatMap(([name, types]): [string, unknown][] => {
    const scalar = (text: string) => {
      const value = parsed(text)?.value;
      return typeof value !== 'string' && types.includes(typeof value) ? value : fromBytes(text);
    };
    const text = headers.get(name);
    if (text === null) {
      // Neither null nor an empty list has a text.
      return types.includes('null') ? [[name, null]] : types.includes('required') ? [[name, []]] : [];
    }
    if (!types.includes('array')) {
      return [[name, scalar(text)]];
    }
    const cookies: string[] = [];
    headers.forEach((line, other) => other === 'set-cookie' && cookies.push(line));
    const items = name.toLowerCase() === 'set-cookie' ? cookies : Array.from(text.match(/("(\\.|[^"\\])*"|[^,])+/g) ?? []);
    return [[name, items.map((item) => scalar(item.trim()))]];
  });
  return Object.fromEntries(values);
}

/** Reads a header's bytes as UTF-8, if they are that. */
function fromBytes(bytes: string): string {
  try {
    return decodeURIComponent(bytes.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  } catch {
    return bytes;
  }
}

/** Yields each line of a body. Leaving the loop early closes the connection. */
async function* linesOf(response: Response): AsyncGenerator<string, void> {
  const reader = response.body?.getReader();
  if (!reader) {
    return;
  }
  const decoder = new TextDecoder();
  let unfinished = '';
  let endedInReturn = false; // a line feed that follows belongs to the same line break
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const text = decoder.decode(chunk.value, { stream: true });
      const lines = (endedInReturn ? text.replace(/^\n/, '') : text).split(/\r\n|[\r\n]/);
      endedInReturn = text.endsWith('\r');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? '';
      yield* lines;
    }
    if (unfinished !== '') {
      yield unfinished;
    }
  } finally {
    await reader.cancel().catch(() => undefined); // it fails only as a read has already
  }
}

async function* itemsOf(response: Response): AsyncGenerator<unknown, void> {
  for await (const line of linesOf(response)) {
    if (line.trim() !== '') {
      yield JSON.parse(line);
    }
  }
}

/** A last event named error is the server's failure. It is thrown, with the API's error body as its cause. */
async function* eventsOf(response: Response): AsyncGenerator<ApiEvent<unknown>, void> {
  let id: string | undefined;
  let event = '';
  let data: string[] = [];
  for await (const line of linesOf(response)) {
    const colon = `${line}:`.indexOf(':');
    const [field, value] = [line.slice(0, colon), line.slice(colon + 1).replace(/^ /, '')];
    if (field === 'id') {
      id = value;
    } else if (field === 'event') {
      event = value;
    } else if (field === 'data') {
      data.push(value);
    }
    if (line !== '') {
      continue;
    }
    if (event === 'error') {
      throw Object.assign(new Error('The server failed in the middle of the stream'), { cause: parsed(data.join('\n'))?.value });
    }
    if (data.length > 0) {
      yield { data: JSON.parse(data.join('\n')), event: event || 'message', id };
    }
    event = '';
    data = [];
  }
}
