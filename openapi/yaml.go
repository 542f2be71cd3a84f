package openapi

import (
	"cmp"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

func yamlText(document *jsontree.Value) ([]byte, error) {
	// Lines are not folded, so that one changed word is one changed line.
	return yaml.Dump(yamlNode(document), yaml.WithIndent(2), yaml.WithCompactSeqIndent(false), yaml.WithLineWidth(-1))
}

// Text goes unquoted only if every version of YAML reads it as the same text.
var (
	plainText = regexp.MustCompile(`^[A-Za-z/$][\w/$.,+{}()' -]*$`)
	yamlWord  = regexp.MustCompile(`(?i)^(y|n|yes|no|on|off|true|false|null)$| $`)
	// In single quotes a pattern keeps its backslashes as they were declared.
	escapedText = regexp.MustCompile(`^[ -~]*["\\][ -~]*$`)
	exponent    = regexp.MustCompile(`^(-?\d+)(\.\d+)?[eE]\+?(-?)(\d+)$`)
)

func yamlNode(v *jsontree.Value) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Value: strings.ToValidUTF8(v.Text, "\uFFFD")} // as in JSON; YAML would make it binary
	switch v.Kind {
	case jsonscan.Object:
		node.Kind = yaml.MappingNode
		for _, member := range v.Members {
			node.Content = append(node.Content, yamlNode(jsontree.String(member.Key)), yamlNode(member.Value))
		}
	case jsonscan.Array:
		node.Kind = yaml.SequenceNode
		for _, item := range v.Items {
			node.Content = append(node.Content, yamlNode(item))
		}
	case jsonscan.String:
		if node.Tag = "!!str"; escapedText.MatchString(v.Text) {
			node.Style = yaml.SingleQuotedStyle
		} else if !plainText.MatchString(v.Text) || yamlWord.MatchString(v.Text) {
			node.Style = yaml.DoubleQuotedStyle
		}
	case jsonscan.Number:
		// YAML 1.1 takes an exponent for a number only with a point and a sign.
		if parts := exponent.FindStringSubmatch(v.Text); parts != nil {
			node.Value = parts[1] + cmp.Or(parts[2], ".0") + "e" + cmp.Or(parts[3], "+") + parts[4]
		}
	default:
	}
	return node
}
