// Package errors holds the error answer and what goes into it.
//
// A handler returns a [Named] error such as [NotFound], or its own field
// issues made with [Invalid]. Any other error is a 500 that reveals nothing.
// Clients receive each of them, and every refused request, as a [Problem].
//
// The package passes New, Is, As and Join through to the standard library, so
// that one import serves.
package errors

import "errors"

// New is the standard library's errors.New.
func New(text string) error { return errors.New(text) }

// Is is the standard library's errors.Is.
func Is(err, target error) bool { return errors.Is(err, target) }

// As is the standard library's errors.As.
func As(err error, target any) bool { return errors.As(err, target) }

// Join is the standard library's errors.Join. Joined issues reach the client
// in one answer.
func Join(errs ...error) error { return errors.Join(errs...) }
