// Package bench times Stipule beside other ways to read and check a request.
// It is a module of its own, so that users of Stipule don't depend on them.
//
// Each benchmark is named group/workload/contestant. The tests send the same
// requests to the same servers, so that no contestant wins by doing less.
package bench

//go:generate go tool ogen -loglevel warn -config ogen.yml -target ogenapi -package ogenapi -clean ogen.openapi.yml
