package registry

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/stipule-go/stipule/internal/declare/decl"
)

// A Task is start-up work, such as binding a handler. It adds what is wrong to
// mistakes, and returns what is to be done if nothing in the whole API is.
type Task func(resolved *Resolved, mistakes *decl.Mistakes) Commit

// A Commit finishes a task. Either function may be nil.
type Commit struct {
	// Publish makes the task's result visible to requests.
	Publish func()
	// Export runs a user's exporter once every task has published, so the
	// exporter may itself call Check.
	Export func() error
}

// A check is the outcome of running the tasks on one state of the registry.
type check struct {
	prepared sync.Once
	mistakes error
	exports  []func() error

	exporting atomic.Bool
	exported  chan struct{} // closed once the exports have all run
	failures  error         // of the exports; set before exported is closed
}

// AddTask adds work for Check.
func (r *Registry) AddTask(task Task) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.tasks = append(r.tasks, task)
	r.check = &check{}
}

// Recheck makes Check run the tasks again, because what they look at has changed.
func (r *Registry) Recheck() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.check = &check{}
}

// OnStart adds a function that runs whenever the app itself calls Check. Unlike
// a task it never runs for a request, so it may change the app's router.
func (r *Registry) OnStart(start func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.starters = append(r.starters, start)
}

// Prepare resolves the API and runs every task, but no export. It returns the mistakes.
func (r *Registry) Prepare() error { return r.prepare().mistakes }

func (r *Registry) prepare() *check {
	r.mu.Lock()
	current, tasks := r.check, r.tasks
	r.mu.Unlock()
	current.prepared.Do(func() {
		resolved, _ := r.Resolve()
		current.run(resolved, tasks)
	})
	return current
}

func (c *check) run(resolved *Resolved, tasks []Task) {
	c.exported = make(chan struct{})
	mistakes := resolved.mistakes.Clone()
	commits := make([]Commit, len(tasks))
	for i, task := range tasks {
		commits[i] = task(resolved, mistakes)
	}
	c.mistakes = mistakes.Err()
	if c.mistakes != nil {
		return
	}
	for _, commit := range commits {
		if commit.Publish != nil {
			commit.Publish()
		}
		if commit.Export != nil {
			c.exports = append(c.exports, commit.Export)
		}
	}
}

// Check is Prepare, and also runs the starters and makes the exports. A call that
// comes while they are being made, as from an exporter, does not wait for them.
func (r *Registry) Check() error {
	current := r.prepare()
	if !current.exporting.Load() || current.isExported() {
		r.start()
	}
	return current.export()
}

func (r *Registry) start() {
	r.mu.Lock()
	starters := slices.Clone(r.starters)
	r.mu.Unlock()
	for _, start := range starters {
		start()
	}
}

// AwaitExports is Check for a request. It runs no starter, and waits for the exports.
func (r *Registry) AwaitExports(ctx context.Context) error {
	current := r.prepare()
	if err := current.export(); err != nil {
		return err
	}
	select {
	case <-current.exported:
		return current.failures
	case <-ctx.Done():
		return ctx.Err()
	}
}

// export returns the mistakes, or else the failures of the exports so far as they are known.
func (c *check) export() error {
	if c.mistakes != nil {
		return c.mistakes
	}
	isFirst := c.exporting.CompareAndSwap(false, true)
	if isFirst {
		c.runExports()
	}
	if c.isExported() {
		return c.failures
	}
	return nil
}

func (c *check) runExports() {
	defer close(c.exported)
	var failures []error
	for _, export := range c.exports {
		failures = append(failures, export())
	}
	c.failures = errors.Join(failures...)
}

func (c *check) isExported() bool {
	select {
	case <-c.exported:
		return true
	default:
		return false
	}
}
