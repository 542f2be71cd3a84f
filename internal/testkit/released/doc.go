// Package released holds the public packages to the last release. Its one test
// file uses every exported name of that release with the type that it had, so it
// stops compiling when a program written against the release would.
//
// After a release, record that one in its place. In the repository's root:
//
//	git worktree add ../release TAG
//	go run ./internal/testkit/released/record ../release >internal/testkit/released/names_test.go
//	git worktree remove ../release
package released
