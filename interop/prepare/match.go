package main

import (
	"fmt"
	"regexp"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/typescript"
)

const matchHead = `import type { z } from 'zod';
import type { Holds, Same } from '../../../checks/same.js';
import type * as types from './types.js';
import type * as zod from './zod.js';
import type * as exact from './exact.js';

`

var exportedType = regexp.MustCompile(`(?m)^export (?:interface|type) (\w+)`)

// matchModule returns TypeScript that compiles only if both Zod modules infer
// each type that the TypeScript module exports, and export no other schema.
func matchModule(api *action.API) ([]byte, error) {
	types, err := typescript.Types(api)
	if err != nil {
		return nil, err
	}
	text := []byte(matchHead)
	for _, module := range []string{"zod", "exact"} {
		schemas := "never"
		for _, match := range exportedType.FindAllSubmatch(types, -1) {
			text = fmt.Appendf(text, "type %s%s = Holds<Same<types.%[2]s, z.infer<typeof %[1]s.%[2]sSchema>>>;\n", module, match[1])
			schemas += fmt.Sprintf(" | '%sSchema'", match[1])
		}
		text = fmt.Appendf(text, "type %s_names = Holds<Same<keyof typeof %[1]s, %s>>;\n", module, schemas)
	}
	return text, nil
}
