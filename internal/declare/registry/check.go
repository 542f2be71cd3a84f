package registry

import (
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
	failures  atomic.Pointer[error] // of the exports; nil until they have all run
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

// Check is Prepare, and also makes the exports. A call that comes while they are
// being made, as from an exporter, does not wait for them.
func (r *Registry) Check() error {
	r.mu.Lock()
	starters := slices.Clone(r.starters)
	r.mu.Unlock()
	for _, start := range starters {
		start()
	}
	current := r.prepare()
	if current.mistakes != nil {
		return current.mistakes
	}
	isFirst := current.exporting.CompareAndSwap(false, true)
	if isFirst {
		var failures []error
		for _, export := range current.exports {
			failures = append(failures, export())
		}
		current.failures.Store(new(errors.Join(failures...)))
	}
	if failures := current.failures.Load(); failures != nil {
		return *failures
	}
	return nil
}
