package typescript

// A module starts with the patterns and functions that it uses. Their names
// can't clash with those of schemas, which all end in Schema.

// matching returns a check against one of Stipule's own patterns. They are long,
// so each is written once.
func (w zodWriter) matching(kind, pattern string) string {
	name := kind + "Pattern"
	w.helpers["const "+name+" = "+regexLiteral(pattern)+";\n"] = true
	return ".regex(" + name + ")"
}

// helper adds one of zodHelpers to the module, and returns its name.
func (w zodWriter) helper(name string) string {
	w.helpers[zodHelpers[name]] = true
	return name
}

var zodHelpers = map[string]string{
	"bytes": `function bytes(min: number, max = Infinity) {
  const fits = (length: number) => length >= min && length <= max;
  return z.refine<string>((base64) => fits(Math.floor((base64.replace(/=/g, '').length * 3) / 4)), 'Too short or too long');
}
`,
	"codePoints": `function codePoints(min: number, max = Infinity) {
  const fits = (length: number) => length >= min && length <= max;
  return z.refine<string>((text) => fits(Array.from(text).length), 'Too short or too long');
}
`,
	"instant": `function instant(text: string) {
  // The server compares nanoseconds, which Date would drop.
  const fraction = /\.(\d{1,9})/.exec(text)?.[1] ?? '';
  return Date.parse(text.replace(/\.\d+/, '').toUpperCase()) + '.' + fraction.padEnd(9, '0');
}
`,
	"integerText": `function integerText(min: string, max: string, step: string) {
  const fits = (n: bigint) => n >= BigInt(min) && n <= BigInt(max) && n % BigInt(step) === BigInt(0);
  return z.refine<string>((text) => /^-?\d+$/.test(text) && fits(BigInt(text)), 'Out of range');
}
`,
	"keyCount": `function keyCount(min: number, max = Infinity) {
  const fits = (count: number) => count >= min && count <= max;
  return z.refine<unknown>((value) => typeof value !== 'object' || value === null || fits(Object.keys(value).length), 'Too few or too many keys');
}
`,
	"multipleOf": `function multipleOf(step: string) {
  // Zod's own check lets near misses pass, so this divides the digits.
  const split = (text: string) => {
    const [, whole = '', fraction = '', exponent = '0'] = /(\d+)\.?(\d*)(?:e(.+))?/i.exec(text) ?? [];
    return { digits: whole + fraction, exponent: Number(exponent) - fraction.length };
  };
  return z.refine<number>((value) => {
    const [a, b] = [split(String(value)), split(step)];
    const zeros = (count: number) => '0'.repeat(Math.max(count, 0));
    return BigInt(a.digits + zeros(a.exponent - b.exponent)) % BigInt(b.digits + zeros(b.exponent - a.exponent)) === BigInt(0);
  }, 'Must be a multiple of ' + step);
}
`,
	"unique": `function unique() {
  return z.refine<unknown[]>((items) => new Set(items).size === items.length, 'Must not have the same item twice');
}
`,
	"uniqueBy": `function uniqueBy(identity: (item: string) => unknown) {
  return z.refine<(string | null)[]>((items) => new Set(items.map((item) => item && identity(item))).size === items.length, {
    error: 'Must not have the same item twice',
    when: ({ issues }) => issues.length === 0,
  });
}
`,
	"without": `function without(readOnly: string[]) {
  return (value: unknown): unknown =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).filter(([key]) => !readOnly.includes(key)))
      : value;
}
`,
	"withoutMethod": `function withoutMethod(value: unknown) {
  // A key that was left out finds the method of that name in Object.prototype.
  return typeof value === 'function' ? undefined : value;
}
`,
}
