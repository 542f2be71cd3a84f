package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"go.yaml.in/yaml/v4"
	"go.yaml.in/yaml/v4/plugin/loaderlimits"

	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// parse reads JSON or YAML, in UTF-8 or in what a byte-order mark names.
func (d *Document) parse(text []byte) (*jsontree.Value, error) {
	text = charset.Charset{}.Decode(text)
	if d.size.values+countMarks(text) > MaxValues {
		return nil, errTooManyValues
	}
	if !bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		return parseYAML(text)
	}
	root, err := jsontree.Parse(text)
	if err == nil {
		return root, nil
	}
	if syntax, _ := errors.AsType[*jsonscan.Error](err); syntax != nil && syntax.TooDeep {
		return nil, errTooDeep
	}
	// YAML's flow style starts in the same way. What has its first key in double
	// quotes is meant as JSON, and YAML would misread it: a comment becomes a key.
	if !bytes.HasPrefix(bytes.TrimSpace(bytes.TrimSpace(text)[1:]), []byte(`"`)) {
		return parseYAML(text)
	}
	return nil, fmt.Errorf("the document is not JSON: %w", err)
}

// countMarks counts the punctuation that can start a key or a value. Parsers build their
// whole tree at once, so this is how a tree that is too large is never built.
func countMarks(text []byte) int {
	count := 0
	for i, c := range text {
		endsWord := i+1 == len(text) || text[i+1] <= ' '
		switch c {
		case ',', '[', '{', '?':
			count++
		case '-', ':':
			followsKey := c == ':' && i > 0 && bytes.IndexByte([]byte(`"']} `), text[i-1]) >= 0
			if endsWord || followsKey {
				count++
			}
		}
	}
	return count
}

func parseYAML(text []byte) (*jsontree.Value, error) {
	isTooDeep := false
	limits := loaderlimits.New(loaderlimits.DepthFunc(func(depth int, _ *loaderlimits.DepthContext) error {
		if depth > MaxDepth {
			isTooDeep = true
			return errTooDeep
		}
		return nil
	}))
	loader, err := yaml.NewLoader(bytes.NewReader(text), yaml.WithPlugin(limits))
	if err != nil {
		return nil, err
	}
	var root, next yaml.Node
	err = loader.Load(&root)
	switch {
	case isTooDeep:
		return nil, errTooDeep
	case errors.Is(err, io.EOF):
		return nil, errors.New("the document is empty")
	case err != nil:
		return nil, fmt.Errorf("the document is neither JSON nor YAML: %w", err)
	}
	err = loader.Load(&next)
	if !errors.Is(err, io.EOF) && (err != nil || !isEmptyDocument(&next)) {
		return nil, errors.New("the file has several YAML documents; keep one")
	}
	reader := yamlReader{anchored: map[*yaml.Node]*jsontree.Value{}}
	return reader.value(&root)
}

func isEmptyDocument(node *yaml.Node) bool {
	if node.Kind == yaml.DocumentNode && len(node.Content) == 1 {
		node = node.Content[0]
	}
	return node.ShortTag() == "!!null"
}

// A yamlReader turns nodes into JSON values. An alias shares its anchor's value,
// so nothing is multiplied here but the members that merge keys copy.
type yamlReader struct {
	anchored map[*yaml.Node]*jsontree.Value
	merged   size
}

func (r *yamlReader) value(node *yaml.Node) (v *jsontree.Value, err error) {
	switch node.Kind {
	case yaml.DocumentNode:
		return r.value(node.Content[0])
	case yaml.AliasNode:
		if r.anchored[node.Alias] == nil {
			return nil, fmt.Errorf("line %d: the YAML alias %q is inside its own anchor; use a $ref", node.Line, node.Value)
		}
		return r.anchored[node.Alias], nil
	case yaml.SequenceNode:
		v, err = r.array(node)
	case yaml.MappingNode:
		v, err = r.object(node)
	default:
		v = yamlScalar(node)
	}
	if node.Anchor != "" {
		r.anchored[node] = v
	}
	return v, err
}

func (r *yamlReader) array(node *yaml.Node) (*jsontree.Value, error) {
	array := jsontree.Array()
	for _, child := range node.Content {
		item, err := r.value(child)
		if err != nil {
			return nil, err
		}
		array.Items = append(array.Items, item)
	}
	return array, nil
}

const mostMerged = 100

func (r *yamlReader) object(node *yaml.Node) (*jsontree.Value, error) {
	object := jsontree.Object()
	var bases []*jsontree.Value
	for i := 0; i < len(node.Content); i += 2 {
		key, err := r.key(node.Content[i])
		if err != nil {
			return nil, err
		}
		value, err := r.value(node.Content[i+1])
		switch {
		case err != nil:
			return nil, err
		case node.Content[i].ShortTag() != "!!merge":
			object.Add(key, value)
		case len(bases)+len(value.Items) > mostMerged:
			return nil, fmt.Errorf("line %d: the YAML merge key << takes at most %d mappings", node.Content[i].Line, mostMerged)
		case value.Kind == jsonscan.Array:
			bases = append(bases, value.Items...)
		default:
			bases = append(bases, value)
		}
	}
	return object, r.merge(object, bases, node.Line)
}

// key returns a key as it is spelled, so that 200 and 1.10 stay as they are.
func (r *yamlReader) key(node *yaml.Node) (string, error) {
	if node.Anchor != "" {
		r.anchored[node] = yamlScalar(node)
	}
	spelled := node
	if node.Kind == yaml.AliasNode {
		spelled = node.Alias
	}
	if spelled.Kind != yaml.ScalarNode {
		return "", fmt.Errorf("line %d: a key is a YAML list or mapping; put text with braces in quotes", node.Line)
	}
	return spelled.Value, nil
}

// merge adds the members of the objects under a merge key ("<<") that object lacks.
func (r *yamlReader) merge(object *jsontree.Value, bases []*jsontree.Value, line int) error {
	if len(bases) == 0 {
		return nil
	}
	has := map[string]bool{}
	for _, member := range object.Members {
		if err := r.merged.add(member.Key); err != nil {
			return err
		}
		has[member.Key] = true
	}
	for _, base := range bases {
		if base.Kind != jsonscan.Object {
			return fmt.Errorf("line %d: the YAML merge key << takes only mappings", line)
		}
		for _, member := range base.Members {
			if err := r.merged.add(member.Key); err != nil {
				return err
			}
			if !has[member.Key] {
				has[member.Key] = true
				object.Members = append(object.Members, member)
			}
		}
	}
	return nil
}

// yamlScalar keeps the digits of a number, and the text of what JSON has no kind
// for, such as a date.
func yamlScalar(node *yaml.Node) *jsontree.Value {
	switch node.ShortTag() {
	case "!!null":
		return jsontree.Null()
	case "!!bool":
		return jsontree.Bool(strings.EqualFold(node.Value, "true"))
	case "!!int", "!!float":
		return yamlNumber(node.Value)
	}
	return jsontree.String(node.Value)
}

func yamlNumber(spelling string) *jsontree.Value {
	if n, err := scalar.ParseNumber([]byte(strings.ReplaceAll(spelling, "_", ""))); err == nil {
		return jsontree.Number(n.String())
	}
	if len(spelling) <= scalar.MaxDigits {
		if n, isWhole := new(big.Int).SetString(spelling, 0); isWhole { // 0x1F and 0o17
			return jsontree.Number(n.String())
		}
	}
	return jsontree.String(spelling)
}
