// Numbers as they were sent, which JSON.parse does not keep.

const stringOrNumber = /"(?:[^"\\]|\\.)*"|(-?\d[\d.eE+-]*)/g;

/** Returns a part of a body twice: as it parses, and with its numbers as text. */
export function spelledAt(body: string, path: string[]): { value: unknown; spelled: unknown } {
  const at = (json: string) => path.reduce((inner, step) => inner?.[step], JSON.parse(json));
  return { value: at(body), spelled: at(body.replace(stringOrNumber, (token, number) => (number ? `"${number}"` : token))) };
}

const significantDigits = (number: string) => number.replace(/[eE].*|\D/g, '').replace(/^0+|0+$/g, '');

/** Reports whether a number reads back from a double. Other text loses nothing either. */
export function fitsDouble(text: string): boolean {
  return Number.isNaN(Number(text)) || significantDigits(text) === significantDigits(String(Number(text)));
}
