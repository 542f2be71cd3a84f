package fromopenapi

import (
	"cmp"
	"strings"
	"testing"
)

// A verdictCase has bodies without spaces, with a space between them.
type verdictCase struct {
	name, version, schemas string
	valid, invalid         string
	notes                  []string
}

func runVerdicts(t *testing.T, cases []verdictCase) {
	for _, tc := range cases {
		t.Run(tc.name, func(t *testing.T) {
			o := convert(t, withBody(cmp.Or(tc.version, "3.1.0"), tc.schemas))
			for _, body := range strings.Fields(tc.valid) {
				if !o.accepts(body) {
					t.Errorf("%s is refused", body)
				}
			}
			for _, body := range strings.Fields(tc.invalid) {
				if o.accepts(body) {
					t.Errorf("%s is accepted", body)
				}
			}
			o.wantNotes(t, tc.notes...)
		})
	}
}

func TestScalars(t *testing.T) {
	runVerdicts(t, []verdictCase{
		{name: "no type", schemas: `Body: {description: any}`, valid: `1 "a" null [] {} true`},
		{name: "rules without a type", schemas: `Body: {minimum: 2, maxLength: 1}`, valid: `2 "a" null [] {} true`, invalid: `1 "ab"`},
		{name: "several types", schemas: `Body: {type: [string, integer, "null"], minLength: 1}`, valid: `"a" 1 null`, invalid: `"" 1.5 true`},
		{name: "bare null in YAML", schemas: `Body: {type: [string, null]}`, valid: `"a" null`, invalid: `1`},
		{name: "nullable", version: "3.0.3", schemas: `Body: {type: string, nullable: true, enum: [a]}`, valid: `"a" null`, invalid: `"b"`},
		{name: "null needs the enum too", schemas: `Body: {type: [string, "null"], enum: [a]}`, valid: `"a"`, invalid: `null`},
		{name: "exclusive flags", version: "3.0.3", schemas: `Body: {type: number, minimum: 1, exclusiveMinimum: true, maximum: 2, exclusiveMaximum: false}`, valid: `1.01 2`, invalid: `1 2.01`},
		{name: "exclusive numbers", schemas: `Body: {type: integer, exclusiveMinimum: 0.5, exclusiveMaximum: 2.5}`, valid: `1 2`, invalid: `0 3`},
		{name: "bounds between integers", schemas: `Body: {type: integer, minimum: -1.5, maximum: 1.5}`, valid: `-1 1`, invalid: `-2 2`},
		{name: "a bound keeps its digits", schemas: `Body: {type: integer, maximum: 9007199254740993}`, valid: `9007199254740993`, invalid: `9007199254740994`},
		{name: "int64 as a float", schemas: `Body: {type: integer, minimum: -9223372036854776000, maximum: 9223372036854776000}`, valid: `9223372036854775807`, invalid: `0.5`},
		{name: "beyond int64", schemas: `Body: {type: integer, minimum: 0, maximum: 18446744073709551615}`, valid: `18446744073709551615`, invalid: `18446744073709551616 0.5`},
		{name: "steps", schemas: `Body: {type: number, allOf: [{multipleOf: 0.1}, {multipleOf: 0.5}]}`, valid: `1.5`, invalid: `0.3`},
		{name: "a mixed enum", schemas: `Body: {enum: [a, 1, 1.5, true, null, a]}`, valid: `"a" 1.0 1.5 true null`, invalid: `"b" 2 false []`},
		{name: "const", schemas: `Body: {const: 2.0}`, valid: `2`, invalid: `"2" 3 null`},
		{name: "a typed format", schemas: `Body: {type: string, format: date}`, valid: `"2024-02-29"`, invalid: `"2023-02-29"`},
		{name: "a typed format with rules", schemas: `Body: {type: string, format: date, pattern: ^2}`, valid: `"2024-02-29"`, invalid: `"2023-02-29" "1999-01-01"`},
		{name: "base64 with a length", schemas: `Body: {type: string, format: byte, maxLength: 4}`, valid: `"YWJj"`, invalid: `"YWJjZA==" "a"`},
		{name: "other formats are hints", schemas: `Body: {type: array, items: {anyOf: [{type: string, format: email}, {type: integer, format: int32}]}}`, valid: `["a",4294967296]`},
		{name: "binary outside a form", schemas: `Body: {type: array, items: {type: string, format: binary}}`, valid: `["not-base64!"]`},
		{name: "a pattern of another dialect", schemas: `Body: {type: string, pattern: '^[\w-.]+\@\u0041$'}`, valid: `"a-b.c@A"`, invalid: `"a,b@A"`},
	})
}

func TestObjectsAndArrays(t *testing.T) {
	runVerdicts(t, []verdictCase{
		{name: "open", schemas: `Body: {type: object, required: [a], properties: {a: {type: integer}}}`, valid: `{"a":1,"b":2}`, invalid: `{} {"a":null} "a" null`},
		{name: "closed", schemas: `Body: {type: object, properties: {a: {}}, additionalProperties: false}`, valid: `{} {"a":null}`, invalid: `{"b":2}`},
		{name: "properties without a type", schemas: `Body: {required: [a], properties: {a: {type: integer}}}`, valid: `{"a":1} "a" 1 [] null`, invalid: `{} {"a":"1"}`},
		{name: "other keys", schemas: `Body: {type: object, properties: {a: {type: string}}, required: [b], additionalProperties: {type: integer}}`, valid: `{"a":"x","b":1,"c":2}`, invalid: `{"b":"x"} {"b":1,"c":"x"} {}`},
		{name: "counts of keys", schemas: `Body: {type: object, minProperties: 1, maxProperties: 1}`, valid: `{"a":1}`, invalid: `{} {"a":1,"b":2}`},
		{name: "a pattern for all keys", schemas: `Body: {type: object, patternProperties: {^x: {type: integer}}, additionalProperties: false}`, valid: `{"xa":1}`, invalid: `{"a":1} {"xa":"1"}`},
		{name: "names of keys", schemas: `Body: {type: object, propertyNames: {pattern: ^x}}`, valid: `{"xa":1}`, invalid: `{"a":1}`},
		{name: "required in spite of a default", schemas: `Body: {type: object, required: [a], properties: {a: {$ref: '#A'}, b: {$ref: '#A'}}}, A: {type: integer, default: 1}`, valid: `{"a":2}`, invalid: `{}`},
		{name: "read-only", schemas: `Body: {type: object, required: [id, key], properties: {id: {$ref: '#ID'}, key: {type: string, writeOnly: true}}}, ID: {type: integer, readOnly: true}`, valid: `{"key":"k"} {"id":1,"key":"k"}`, invalid: `{"id":1}`},
		{name: "arrays", schemas: `Body: {type: array, minItems: 1, maxItems: 2, uniqueItems: true, items: {type: integer}}`, valid: `[1] [1,2]`, invalid: `[] [1,1] [1,2,3] [null]`},
		{name: "no items", schemas: `Body: {type: array}`, valid: `[1,"a",null]`, invalid: `{}`},
		{name: "recursion", schemas: `Body: {type: object, properties: {n: {type: integer}, more: {type: array, items: {$ref: '#Body'}}}}`, valid: `{"more":[{"more":[]}]}`, invalid: `{"more":[{"more":[{"n":""}]}]}`},
		{name: "a $ref into a schema", schemas: `Body: {type: array, items: {$ref: '#A/properties/a~1b'}}, A: {properties: {a/b: {type: integer}}}`, valid: `[1]`, invalid: `["1"]`},
	})
}

func TestAllOf(t *testing.T) {
	const base = `, Base: {type: object, required: [a], properties: {a: {type: integer, minimum: 1}}}`
	runVerdicts(t, []verdictCase{
		{name: "adds fields", schemas: `Body: {allOf: [{$ref: '#Base'}, {required: [b]}]}` + base, valid: `{"a":1,"b":0}`, invalid: `{"a":1} {"b":0} "a"`},
		{name: "narrows a field", schemas: `Body: {allOf: [{$ref: '#Base'}, {properties: {a: {maximum: 2, minimum: 0}}}]}` + base, valid: `{"a":2}`, invalid: `{"a":0} {"a":3}`},
		{name: "a closed part", schemas: `Body: {allOf: [{type: object, properties: {a: {}}, additionalProperties: false}, {properties: {b: {}}}]}`, valid: `{"a":1}`, invalid: `{"b":1}`},
		{name: "closed as a whole", schemas: `Body: {allOf: [{$ref: '#Base'}], properties: {b: {}}, unevaluatedProperties: false}` + base, valid: `{"a":1,"b":1}`, invalid: `{"a":1,"c":1}`},
		{name: "enums meet", schemas: `Body: {allOf: [{enum: [a, b]}, {enum: [b, c]}]}`, valid: `"b"`, invalid: `"a" "c"`},
		{name: "nullable beside", version: "3.0.3", schemas: `Body: {nullable: true, allOf: [{$ref: '#Base'}]}` + base, valid: `null {"a":1}`, invalid: `{}`},
		{name: "nullable inside", version: "3.0.3", schemas: `Body: {allOf: [{$ref: '#Base'}, {nullable: true}]}` + base, valid: `null`},
		{name: "one nullable part", version: "3.0.3", schemas: `Body: {allOf: [{$ref: '#Base'}, {type: object, nullable: true}]}` + base, invalid: `null`},
		{name: "beside a $ref in 3.1", schemas: `Body: {$ref: '#Base', required: [b]}` + base, valid: `{"a":1,"b":1}`, invalid: `{"a":1}`},
		{name: "beside a $ref in 3.0", version: "3.0.3", schemas: `Body: {$ref: '#Base', required: [b]}` + base, valid: `{"a":1}`, notes: []string{"/Body/required beside a $ref"}},
		{name: "recursion", schemas: `Body: {type: object, properties: {next: {allOf: [{$ref: '#Body'}, {required: [n]}]}}}`, valid: `{"next":{"n":1,"next":{"n":2}}}`, invalid: `{"next":{"n":1,"next":{}}}`},
	})
}

func TestUnions(t *testing.T) {
	const shapes = `, Dot: {type: object, properties: {kind: {type: string}, x: {type: integer}}}, Ring: {type: object, properties: {kind: {type: string}, r: {type: integer}}}`
	const either = `oneOf: [{$ref: '#Dot'}, {$ref: '#Ring'}]`
	runVerdicts(t, []verdictCase{
		{name: "anyOf", schemas: `Body: {anyOf: [{type: integer}, {type: number, minimum: 2}, {type: "null"}]}`, valid: `1 2 2.5 null`, invalid: `1.5 "a"`},
		{name: "oneOf", schemas: `Body: {oneOf: [{type: integer}, {type: number, minimum: 2}]}`, valid: `1 2.5`, invalid: `2 1.5`},
		{name: "rules beside", schemas: `Body: {type: object, properties: {a: {type: integer}}, oneOf: [{required: [a]}, {required: [b]}]}`, valid: `{"a":1} {"b":1}`, invalid: `{} {"a":1,"b":1} {"a":""} 1`},
		{name: "two choices", schemas: `Body: {type: object, oneOf: [{required: [a]}, {required: [b]}], anyOf: [{required: [c]}, {required: [d]}]}`, valid: `{"a":1,"d":1}`, invalid: `{"a":1} {"c":1} {"a":1,"b":1,"c":1}`},
		{name: "null as 3.0 spells it", version: "3.0.3", schemas: `Body: {anyOf: [{type: integer}, {type: string, nullable: true, enum: [null]}]}`, valid: `1 null`, invalid: `"a"`},
		{name: "tags by name", schemas: `Body: {discriminator: {propertyName: kind}, ` + either + `}` + shapes, valid: `{"kind":"Dot","r":""}`, invalid: `{"kind":"Ring","r":""} {"kind":"Box"} {}`},
		{name: "tags by mapping", schemas: `Body: {discriminator: {propertyName: kind, mapping: {dot: '#Dot', point: Dot}}, ` + either + `}` + shapes, valid: `{"kind":"dot"} {"kind":"point"} {"kind":"Ring"}`, invalid: `{"kind":"Dot"} {"kind":"point","x":""}`},
		{name: "tags by value", schemas: `Body: {discriminator: {propertyName: t}, oneOf: [{properties: {t: {const: a}}}, {properties: {t: {enum: [b, c]}}, required: [n]}]}`, valid: `{"t":"a"} {"t":"c","n":1}`, invalid: `{"t":"b"} {"t":"d"}`},
		{name: "a tag that two variants have", schemas: `Body: {type: object, discriminator: {propertyName: t}, oneOf: [{properties: {t: {const: a}}, required: [m]}, {properties: {t: {const: a}}, required: [n]}]}`, valid: `{"t":"a","m":1} {"t":"a","n":1}`, invalid: `{"t":"a"}`},
		{
			name: "subtypes that their parent lists",
			schemas: `Body: {type: object, required: [id], discriminator: {propertyName: t}, oneOf: [{$ref: '#A'}, {$ref: '#B'}]},
				A: {allOf: [{$ref: '#Body'}, {required: [a]}]}, B: {allOf: [{$ref: '#Body'}, {required: [b]}]}`,
			valid: `{"t":"A","id":1,"a":1}`, invalid: `{"t":"A","a":1} {"t":"B","id":1,"a":1}`,
		},
	})
}

func TestWhatIsLetThrough(t *testing.T) {
	runVerdicts(t, []verdictCase{
		{name: "lookahead", schemas: `Body: {type: string, maxLength: 2, pattern: '^(?!a)'}`, valid: `"a"`, invalid: `"bbb"`, notes: []string{"/components/schemas/Body/pattern lookahead"}},
		{name: "not and if", schemas: `Body: {type: integer, not: {const: 1}, if: {minimum: 5}, then: false}`, valid: `1 5`, invalid: `"a"`, notes: []string{"/not not enforced", "/if not enforced"}},
		{name: "a oneOf that would refuse too much", schemas: `Body: {oneOf: [{$ref: '#A'}, {type: string, pattern: ^a}]}, A: {type: string, pattern: '^(?!a)'}`, valid: `"a" "b"`, notes: []string{"/Body/oneOf fits several", "/A/pattern lookahead"}},
		{name: "two patterns", schemas: `Body: {type: string, pattern: a, allOf: [{pattern: b}]}`, valid: `"a"`, invalid: `"b"`, notes: []string{"/allOf/0/pattern only the first"}},
		{name: "tuples", schemas: `Body: {type: array, prefixItems: [{type: string}], items: {type: integer}}`, valid: `["a",1]`, invalid: `1`, notes: []string{"/prefixItems not checked"}},
		{name: "unique objects", schemas: `Body: {type: array, uniqueItems: true, items: {type: object}}`, valid: `[{},{}]`, notes: []string{"/uniqueItems only for"}},
		{name: "patterns beside properties", schemas: `Body: {type: object, properties: {a: {}}, patternProperties: {^x: {}}, additionalProperties: false}`, valid: `{"x":1}`, notes: []string{"/patternProperties not enforced"}},
		{name: "a forbidden key of an open object", schemas: `Body: {type: object, properties: {a: false}}`, valid: `{"a":1}`, notes: []string{"/properties/a no value fits"}},
		{name: "subtypes that are not listed", schemas: `Body: {type: object, discriminator: {propertyName: t}}`, valid: `{}`, notes: []string{"/discriminator subtypes"}},
	})
}

func TestFlaws(t *testing.T) {
	runVerdicts(t, []verdictCase{
		{name: "default", schemas: `Body: {type: object, properties: {a: {type: integer, default: "1", example: x}}}`, valid: `{}`, invalid: `{"a":"1"}`, notes: []string{"/a/default does not fit", "/a/example does not fit"}},
		{name: "required as a flag", schemas: `Body: {type: object, properties: {a: {type: integer, required: true}}}`, valid: `{}`, notes: []string{"/a/required cannot be true"}},
		{name: "a slip in a keyword", schemas: `Body: {type: string, title: T, max_length: 1}`, valid: `"ab"`, notes: []string{`/max_length did you mean "maxLength"`}},
		{name: "unknown type", schemas: `Body: {type: int}`, valid: `"a"`, notes: []string{`/type no type "int"`}},
		{name: "bound as text", schemas: `Body: {type: integer, minimum: "1", maximum: 1e999}`, valid: `0`, notes: []string{"/minimum cannot be", "/maximum cannot be"}},
		{name: "bounds that cross", schemas: `Body: {type: [integer, string], minimum: 2, maximum: 1, minLength: 2, maxLength: 1}`, valid: `5 ""`, notes: []string{"/Body no number", "/minLength above"}},
		{name: "enum on the array", schemas: `Body: {type: array, items: {type: string}, enum: [a]}`, valid: `["b"]`, notes: []string{"/enum none of the values", "/enum/0 left out"}},
		{name: "enum against a rule", schemas: `Body: {type: string, maxLength: 1, enum: [a, bb]}`, valid: `"a"`, invalid: `"bb" "c"`, notes: []string{"/enum/1 does not fit"}},
		{name: "dangling $ref", schemas: `Body: {type: array, items: {$ref: '#Gone'}}`, valid: `[1]`, invalid: `1`, notes: []string{"/items/$ref leads nowhere"}},
		{name: "no schema", schemas: `Body: {type: object, properties: {a: string}}`, valid: `{"a":1}`, notes: []string{"/a must be a JSON object"}},
		{name: "a key twice", schemas: `Body: {type: string, type: integer}`, valid: `1`, invalid: `"a"`, notes: []string{"/type more than once"}},
		{name: "a required parent", schemas: `Body: {type: object, required: [id, parent], properties: {parent: {$ref: '#Body'}}}`, valid: `{"id":1,"parent":{"id":2}}`, invalid: `{}`, notes: []string{"/parent without end"}},
		{name: "a circle of $refs", schemas: `Body: {$ref: '#A'}, A: {$ref: '#Body'}`, valid: `1`},
		{
			name:    "a circle of variants",
			schemas: `Body: {anyOf: [{$ref: '#A'}, {type: string}]}, A: {anyOf: [{$ref: '#B'}, {type: string}]}, B: {anyOf: [{$ref: '#Body'}, {type: string}]}`,
			valid:   `"a"`, notes: []string{"/Body its own variants"},
		},
	})
}

func TestNamesAreKept(t *testing.T) {
	o := convert(t, withBody("3.0.3", `
		Body: {type: object, properties: {
			same: {allOf: [{$ref: '#Size'}], description: Own, nullable: true},
			either: {anyOf: [{$ref: '#Size'}, {type: "null"}]},
			more: {allOf: [{$ref: '#Size'}, {required: [w]}]}}},
		Size: {type: object, description: Shared, properties: {w: {type: integer, default: 1}}},
		Extent: {$ref: '#Size'}`))
	o.wantDeclared(t, "types", `{
		Body: {type: object, shape: {
			same: {type: reference, to: Size, optional: true, nullable: true, description: Own},
			either: {type: reference, to: Size, optional: true, nullable: true},
			more: {type: reference, to: BodyMore, optional: true, description: Shared}}},
		Size: {type: object, description: Shared, shape: {w: {type: integer, optional: true, default: 1}}},
		Extent: {type: reference, to: Size},
		BodyMore: {type: object, shape: {w: {type: integer}}}}`)
}

func TestSamplesMayHaveUndeclaredKeys(t *testing.T) {
	o := convert(t, withBody("3.1.0", `Body: {type: array, example: [{a: 1, b: 2}], items: {properties: {a: {type: integer}}}}`))
	o.wantDeclared(t, "types.Body.example", `[{a: 1}]`)
	o.wantNotes(t)
}

func TestRespell(t *testing.T) {
	for source, want := range map[string]string{
		`^\d{2,3}\.\p{L}$`:  `^\d{2,3}\.\p{L}$`,
		`a\-b\_[\-\_]`:      `a-b_[\-_]`,
		`[\w-.][a-\d][\w-]`: `[\w\-.][a\-\d][\w-]`,
		`[a-z0-9-]`:         `[a-z0-9-]`,
		`\u002e\u00e9`:      `\x2eé`,
		`\ud83d`:            `\ud83d`,
		`\Aa\z`:             `^a$`,
		`{a}]x{1}[{]`:       `\{a\}\]x{1}[{]`,
		`(?P<n>a)`:          `(?<n>a)`,
		`a\`:                `a\`,
	} {
		if got := respell(source); got != want {
			t.Errorf("respell(%s) = %s, want %s", source, got, want)
		}
	}
}

func TestNumbersAndLengthsAtTheirEdges(t *testing.T) {
	for _, tc := range []struct {
		schema, valid, invalid string
		notes                  []string
	}{
		{"{type: string, minLength: -1}", `""`, `1`, []string{"/minLength cannot be negative"}},
		{"{type: string, maxLength: 0}", `""`, `"a"`, nil},
		{"{type: string, maxLength: 1e30}", `"a"`, `1`, nil},
		{"{type: integer, multipleOf: 0}", `1`, `1.5`, []string{"/multipleOf must be above zero"}},
		{"{type: integer, allOf: [{multipleOf: 2}, {multipleOf: 3}]}", `2`, `3`, []string{"/multipleOf only the first"}},
		{"{enum: [true, false]}", `false`, `1`, nil},
		{"{enum: [1e30]}", `1e30`, `1`, nil},
		{"{type: array, uniqueItems: true, minItems: 2, items: {type: boolean}}", `[true,false]`, `[true,true]`, nil},
	} {
		o := convert(t, withBody("3.1.0", "Body: "+tc.schema))
		if !o.accepts(tc.valid) || o.accepts(tc.invalid) {
			t.Errorf("%s must take %s and refuse %s", tc.schema, tc.valid, tc.invalid)
		}
		o.wantNotes(t, tc.notes...)
	}
}
