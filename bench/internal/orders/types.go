// Package orders states the rules of testdata/orders.openapi.json for the
// contestants that don't read it: as a contract for Stipule, and as struct tags
// for validator and huma.
package orders

import (
	"time"

	"github.com/google/uuid"
)

// An Order has prices of type P, a float64 or a decimal.Decimal.
type Order[P any] struct {
	CustomerID uuid.UUID `json:"customer_id" validate:"required" format:"uuid"`
	Status     string    `json:"status" validate:"oneof=draft placed shipped" enum:"draft,placed,shipped"`
	PlacedAt   time.Time `json:"placed_at" validate:"required"`
	Gift       bool      `json:"gift,omitempty"`
	Note       *string   `json:"note,omitempty" validate:"omitnil,max=500" maxLength:"500" nullable:"true"`
	Address    Address   `json:"address"`
	Lines      []Line[P] `json:"lines" validate:"min=1,max=20000,dive" minItems:"1" maxItems:"20000" nullable:"false"`
}

// An Address is where an order goes.
type Address struct {
	Street string `json:"street" validate:"required,max=200" minLength:"1" maxLength:"200"`
	City   string `json:"city" validate:"required,max=100" minLength:"1" maxLength:"100"`
	Zip    string `json:"zip,omitempty" validate:"max=12" maxLength:"12"`
}

// A Line is one item of an order. A validator must be told what "price" means
// for its P.
type Line[P any] struct {
	SKU      string `json:"sku" validate:"min=3,max=32" minLength:"3" maxLength:"32"`
	Title    string `json:"title" validate:"required,max=200" minLength:"1" maxLength:"200"`
	Quantity int    `json:"quantity" validate:"min=1,max=1000" minimum:"1" maximum:"1000"`
	Price    P      `json:"price" validate:"price" minimum:"0.01"`
}

// A Filter is the query of a list. It has no pointers, since huma allows none
// in parameters.
type Filter struct {
	Page       int       `json:"page" query:"page" validate:"min=1" minimum:"1" default:"1"`
	PerPage    int       `json:"per_page" query:"per_page" validate:"min=1,max=100" minimum:"1" maximum:"100" default:"20"`
	Status     string    `json:"status" query:"status" validate:"omitempty,oneof=draft placed shipped" enum:"draft,placed,shipped"`
	Paid       bool      `json:"paid" query:"paid"`
	CustomerID uuid.UUID `json:"customer_id" query:"customer_id" format:"uuid"`
	Since      time.Time `json:"since" query:"since"`
}
