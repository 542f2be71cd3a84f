package decl

import (
	"fmt"
	"maps"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A Site is the line of Go that declared something. It is zero for a document.
type Site uintptr

// Caller returns the line that called the function that calls Caller, or the
// one that is skip more calls further out.
func Caller(skip int) Site {
	var counter [1]uintptr
	runtime.Callers(3+skip, counter[:])
	return Site(counter[0])
}

// RouteCaller returns the nearest calling line outside the packages that serve
// routes, however many of their functions are in between.
func RouteCaller() Site {
	var counters [12]uintptr
	for _, counter := range counters[:runtime.Callers(2, counters[:])] {
		frame, _ := runtime.CallersFrames([]uintptr{counter}).Next()
		isOwn := strings.Contains(frame.Function, "/stipule/middleware") || strings.Contains(frame.Function, "/stipule/internal/serving/")
		if !isOwn || strings.HasSuffix(frame.File, "_test.go") {
			return Site(counter)
		}
	}
	return 0
}

func (s Site) String() string {
	frame, _ := runtime.CallersFrames([]uintptr{uintptr(s)}).Next()
	folder, file := path.Split(frame.File)
	return fmt.Sprintf("%s/%s:%d", path.Base(folder), file, frame.Line)
}

// Where locates a mistake.
type Where struct {
	Site Site
	last *step // nil for the API as a whole
}

// A step is one part of a location. Nearly every declaration is right, so it is
// put into words only for a mistake.
type step struct {
	outer      *step
	what, name string
	isNamed    bool
}

func (s *step) String() string {
	text := s.what
	if s.isNamed {
		text += " " + strconv.Quote(s.name)
	}
	if s.outer == nil {
		return text
	}
	return s.outer.String() + ", " + text
}

// In returns the location one step further in, such as In("field", "name").
func (w Where) In(what, name string) Where {
	w.last = &step{outer: w.last, what: what, name: name, isNamed: true}
	return w
}

// Under is In for a step that has no name, such as "input".
func (w Where) Under(what string) Where {
	w.last = &step{outer: w.last, what: what}
	return w
}

// At returns the same location on a line of Go, if there is one.
func (w Where) At(site Site) Where {
	if site != 0 {
		w.Site = site
	}
	return w
}

func (w Where) String() string {
	text := "API"
	if w.last != nil {
		text = w.last.String()
	}
	if w.Site != 0 {
		return w.Site.String() + ": " + text
	}
	return text
}

// Mistakes collects what is wrong with a declaration.
type Mistakes struct {
	lines []string
	seen  map[string]bool
	// Samples has the values behind those mistakes that are about one.
	Samples []BadSample
}

// A BadSample is a default, an example or an enum value that breaks its own type.
type BadSample struct {
	Value *jsontree.Value
	Err   error
}

// Add records a mistake, once.
func (m *Mistakes) Add(where Where, format string, args ...any) {
	line := where.String() + ": " + fmt.Sprintf(format, args...)
	if m.seen == nil {
		m.seen = map[string]bool{}
	}
	if !m.seen[line] {
		m.seen[line] = true
		m.lines = append(m.lines, line)
	}
}

// AddAll records what a builder has noted.
func (m *Mistakes) AddAll(where Where, texts []string) {
	for _, text := range texts {
		m.Add(where, "%s", text)
	}
}

// Lines returns each mistake with its location.
func (m *Mistakes) Lines() []string { return slices.Clone(m.lines) }

// Clone returns a list that can grow on its own.
func (m *Mistakes) Clone() *Mistakes {
	return &Mistakes{slices.Clone(m.lines), maps.Clone(m.seen), slices.Clone(m.Samples)}
}

// Err returns one error that lists every mistake, or nil.
func (m *Mistakes) Err() error {
	if len(m.lines) == 0 {
		return nil
	}
	return fmt.Errorf("%s in the API's definition:\n  %s", names.Count(len(m.lines), "mistake"), strings.Join(m.lines, "\n  "))
}
