// Package source reads the files of an OpenAPI document, as JSON or YAML, into
// trees of JSON values. It follows $refs among them, and says where a value
// stands. It opens nothing but files of the folder that it is given.
package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// The limits on a document. All its files count together, and each use of a YAML
// alias counts in full.
const (
	MaxBytes  = 32 << 20
	MaxValues = 1_000_000 // keys and values
	MaxDepth  = 200       // levels of nesting
	MaxFiles  = 10_000
)

// A Document is a root file, and the files that its $refs have led to so far.
type Document struct {
	Root *jsontree.Value
	// Repeated has each value that replaced an earlier one with the same key.
	Repeated []*jsontree.Value

	folder  fs.FS
	files   []*file // the root first
	byName  map[string]*file
	homes   map[*jsontree.Value]*file // of the value of each "$ref" outside the root file
	indexes map[*jsontree.Value]map[string]*jsontree.Value
	bytes   int
	size    size
}

// A size is how much has been read, with YAML aliases expanded.
type size struct{ values, text int }

// add counts one key or value, and fails once a limit is passed.
func (s *size) add(text string) error {
	s.values++
	s.text += len(text)
	switch {
	case s.values > MaxValues:
		return errTooManyValues
	case s.text > MaxBytes:
		return errTooLong
	}
	return nil
}

type file struct {
	name string // within the folder
	root *jsontree.Value
}

// Parse reads a document that is a single text, and so can refer to no file.
func Parse(text []byte) (*Document, error) {
	d := newDocument(nil)
	return d, d.start("", text)
}

// Open reads a document from a folder, in which it may refer to other files.
func Open(folder fs.FS, name string) (*Document, error) {
	d := newDocument(folder)
	text, err := d.read(name)
	if err != nil {
		return nil, err
	}
	return d, d.start(name, text)
}

func newDocument(folder fs.FS) *Document {
	return &Document{
		folder: folder, byName: map[string]*file{}, homes: map[*jsontree.Value]*file{},
		indexes: map[*jsontree.Value]map[string]*jsontree.Value{},
	}
}

func (d *Document) start(name string, text []byte) error {
	root, err := d.add(name, text)
	if err != nil {
		return err
	}
	d.Root = root.root
	return nil
}

func (d *Document) read(name string) ([]byte, error) {
	info, err := fs.Stat(d.folder, name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() { // opening a named pipe would wait for ever
		return nil, fmt.Errorf("%q is no ordinary file", name)
	}
	opened, err := d.folder.Open(name)
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	return io.ReadAll(io.LimitReader(opened, MaxBytes+1))
}

func (d *Document) add(name string, text []byte) (*file, error) {
	d.bytes += len(text)
	if d.bytes > MaxBytes {
		return nil, errTooLong
	}
	root, err := d.parse(text)
	if err != nil {
		return nil, err
	}
	added := &file{name, root}
	d.files, d.byName[name] = append(d.files, added), added
	return added, d.admit(root, added, 1)
}

var (
	errTooLong       = fmt.Errorf("the document is too large: the limit is %d MiB, with any YAML aliases expanded", MaxBytes>>20)
	errTooManyValues = fmt.Errorf("the document is too large: the limit is %d keys and values, with any YAML aliases expanded", MaxValues)
	errTooDeep       = fmt.Errorf("the document is too deep: the limit is %d levels", MaxDepth)
)

// admit holds a new file's values to the limits, and keeps the last of repeated
// keys. A value that YAML aliases share is visited once for each use.
func (d *Document) admit(v *jsontree.Value, home *file, depth int) error {
	if depth > MaxDepth {
		return errTooDeep
	}
	if err := d.size.add(v.Text); err != nil {
		return err
	}
	for _, member := range v.Members {
		if err := d.size.add(member.Key); err != nil {
			return err
		}
	}
	d.dropRepeatedKeys(v)
	for _, item := range v.Items {
		if err := d.admit(item, home, depth+1); err != nil {
			return err
		}
	}
	for _, member := range v.Members {
		if member.Key == "$ref" && home != d.files[0] {
			d.homes[member.Value] = home
		}
		if err := d.admit(member.Value, home, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (d *Document) dropRepeatedKeys(object *jsontree.Value) {
	if len(object.Members) < 2 {
		return
	}
	position := make(map[string]int, len(object.Members))
	kept := object.Members[:0]
	for _, member := range object.Members {
		if i, isRepeated := position[member.Key]; isRepeated {
			kept[i] = member
			d.Repeated = append(d.Repeated, member.Value)
			continue
		}
		position[member.Key] = len(kept)
		kept = append(kept, member)
	}
	object.Members = kept
}

// ErrDangling says that a reference names a place that its file lacks. Any other
// error of Follow is a refusal.
var ErrDangling = errors.New("leads nowhere")

var urlStart = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9+.-]+:|//)`)

// Follow returns what a reference names. The reference is read as if it stood
// where near does, which is the value of a "$ref", or nil for the root file.
func (d *Document) Follow(reference string, near *jsontree.Value) (*jsontree.Value, error) {
	location, fragment, _ := strings.Cut(reference, "#")
	in := d.homes[near]
	if in == nil {
		in = d.files[0]
	}
	if location != "" {
		var err error
		in, err = d.fileAt(unescaped(location), in)
		if err != nil {
			return nil, fmt.Errorf("the $ref %q is refused: %w", reference, err)
		}
	}
	target := d.descend(in.root, unescaped(fragment))
	if target == nil {
		return nil, fmt.Errorf("the $ref %q %w", reference, ErrDangling)
	}
	return target, nil
}

// unescaped leaves text alone that has a % of its own.
func unescaped(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

func (d *Document) fileAt(location string, from *file) (*file, error) {
	location = strings.ReplaceAll(location, `\`, "/")
	name := path.Join(path.Dir(from.name), location)
	switch {
	case urlStart.MatchString(location):
		return nil, errors.New("it is a URL, and nothing is fetched; save that file in the document's folder")
	case path.IsAbs(location) || strings.Contains(location, ":") || !fs.ValidPath(name):
		return nil, errors.New("it leads out of the document's folder")
	case d.folder == nil:
		return nil, errors.New("it names a file, and the document was not read from a folder")
	case d.byName[name] != nil:
		return d.byName[name], nil
	case len(d.files) == MaxFiles:
		return nil, fmt.Errorf("the document is too large: the limit is %d files", MaxFiles)
	}
	text, err := d.read(name)
	if err != nil {
		return nil, err
	}
	return d.add(name, text)
}

var tokenUnescaper = strings.NewReplacer("~1", "/", "~0", "~")

// descend follows a JSON pointer, and returns nil if nothing is there.
func (d *Document) descend(v *jsontree.Value, pointer string) *jsontree.Value {
	if pointer == "" || pointer == "/" {
		return v
	}
	tokens, isPointer := strings.CutPrefix(pointer, "/")
	if !isPointer {
		return nil
	}
	for token := range strings.SplitSeq(tokens, "/") {
		v = d.child(v, tokenUnescaper.Replace(token))
		if v == nil {
			return nil
		}
	}
	return v
}

func (d *Document) child(v *jsontree.Value, key string) *jsontree.Value {
	if v.Kind == jsonscan.Array {
		i, err := strconv.Atoi(key)
		if err != nil || i < 0 || i >= len(v.Items) {
			return nil
		}
		return v.Items[i]
	}
	if d.indexes[v] == nil {
		d.indexes[v] = make(map[string]*jsontree.Value, len(v.Members))
		for _, member := range v.Members {
			d.indexes[v][member.Key] = member.Value
		}
	}
	return d.indexes[v][key]
}

// NameOf returns what a reference calls its target: the last step of its pointer,
// or else its file's name without the extension.
func NameOf(reference string) string {
	location, fragment, _ := strings.Cut(reference, "#")
	if name := fragment[strings.LastIndex(fragment, "/")+1:]; name != "" {
		return tokenUnescaper.Replace(unescaped(name))
	}
	name := path.Base(unescaped(location))
	return strings.TrimSuffix(name, path.Ext(name))
}
