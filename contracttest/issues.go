package contracttest

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// issuesInOwnBody finds what looks like an issue in an API's own error body.
func issuesInOwnBody(body []byte) []errors.Issue {
	tree, err := jsontree.Parse(body)
	if err != nil {
		return nil
	}
	return issuesIn(tree)
}

func issuesIn(v *jsontree.Value) []errors.Issue {
	var issues []errors.Issue
	if code := textUnder(v, "code"); code != "" {
		path := pathIn(cmp.Or(under(v, "pointer"), under(v, "path"), under(v, "field"), jsontree.Null()))
		detail := cmp.Or(textUnder(v, "detail"), textUnder(v, "message"))
		issues = append(issues, errors.Issue{Code: code, Detail: detail, Path: path, Pointer: path.Pointer()})
	}
	for _, member := range v.Members {
		issues = append(issues, issuesIn(member.Value)...)
	}
	for _, item := range v.Items {
		issues = append(issues, issuesIn(item)...)
	}
	return issues
}

// under returns the value of a key in any case, as the API's key format spells it, or nil.
func under(object *jsontree.Value, key string) *jsontree.Value {
	for _, member := range object.Members {
		if strings.EqualFold(member.Key, key) {
			return member.Value
		}
	}
	return nil
}

func textUnder(object *jsontree.Value, key string) string {
	if value := under(object, key); value != nil && value.Kind == jsonscan.String {
		return value.Text
	}
	return ""
}

var pointerUnescaper = strings.NewReplacer("~1", "/", "~0", "~")

// pathIn reads a place that is a list of steps, a JSON pointer, or text such as lines[0].sku.
func pathIn(place *jsontree.Value) errors.Path {
	var steps []string
	switch {
	case place.Kind == jsonscan.Array:
		for _, item := range place.Items {
			steps = append(steps, item.Text)
		}
	case place.Kind != jsonscan.String:
	case strings.HasPrefix(place.Text, "/"):
		for step := range strings.SplitSeq(place.Text[1:], "/") {
			steps = append(steps, pointerUnescaper.Replace(step))
		}
	default:
		steps = strings.FieldsFunc(place.Text, func(r rune) bool { return strings.ContainsRune(".[]", r) })
	}
	path := errors.Path{}
	for _, step := range steps {
		if index, err := strconv.Atoi(step); err == nil && strconv.Itoa(index) == step {
			path = append(path, index)
		} else {
			path = append(path, step)
		}
	}
	return path
}
