// Package compat holds Stipule to the libraries that apps already use: echo's
// Bind with go-playground/validator, and the nullable types of pgx, gorm,
// guregu/null and samber/mo. Its examples show chi and golang-jwt. It is a module
// of its own so that users inherit none of them.
package compat
