// Package shapes has the types and contracts of bodies that are unlike an order.
package shapes

import (
	"time"

	"github.com/google/uuid"

	c "github.com/stipule-go/stipule/contract"
)

// A Feed is long text.
type Feed struct {
	Articles []Article `json:"articles"`
}

// An Article is an item of a Feed.
type Article struct {
	Title string `json:"title"`
	Body  string `json:"body"`
}

// FeedFields is the contract of a Feed.
var FeedFields = c.Field("articles", c.Array(c.Object(
	c.Field("title", c.String().Min(1).Max(200)),
	c.Field("body", c.String().Min(1).Max(20_000)),
)))

// A Series is many small numbers.
type Series struct {
	Counts   []int     `json:"counts"`
	Readings []float64 `json:"readings"`
}

// SeriesFields is the contract of a Series.
var SeriesFields = c.Extend(c.Object(
	c.Field("counts", c.Array(c.Integer().Min(0).Max(1000))),
	c.Field("readings", c.Array(c.Number().Min(-273.15))),
))

// A Track is short arrays of floats with all their digits.
type Track struct {
	Points [][]float64 `json:"points"`
}

// TrackFields is the contract of a Track.
var TrackFields = c.Field("points", c.Array(c.Array(c.Number().Min(-180).Max(180)).Min(2).Max(3)))

// A Log is identifiers and times.
type Log struct {
	Entries []Entry `json:"entries"`
}

// An Entry is an item of a Log.
type Entry struct {
	ID       uuid.UUID `json:"id"`
	Sequence int64     `json:"sequence"`
	At       time.Time `json:"at"`
	Level    string    `json:"level"`
	Tags     []string  `json:"tags"`
}

// Levels are the values of an Entry's Level.
var Levels = []string{"debug", "info", "warning", "error"}

// LogFields is the contract of a Log.
var LogFields = c.Field("entries", c.Array(c.Object(
	c.Field("id", c.UUID()),
	c.Field("sequence", c.Integer().Min(0)),
	c.Field("at", c.DateTime()),
	c.Field("level", c.Enum(Levels...)),
	c.Field("tags", c.Array(c.String().Max(30)).Max(10)),
)))

// A Catalogue is wide objects.
type Catalogue struct {
	Products []Product `json:"products"`
}

// CatalogueFields is the contract of a Catalogue.
var CatalogueFields = c.Extend(c.From[Catalogue]())

// A Product has 48 optional fields.
type Product struct {
	Name       string  `json:"name,omitempty"`
	Stock      int     `json:"stock,omitempty"`
	Price      float64 `json:"price,omitempty"`
	Brand      *string `json:"brand,omitempty"`
	Reserved   *int    `json:"reserved,omitempty"`
	Active     bool    `json:"active,omitempty"`
	Model      string  `json:"model,omitempty"`
	Sold       int     `json:"sold,omitempty"`
	ListPrice  float64 `json:"list_price,omitempty"`
	Colour     *string `json:"colour,omitempty"`
	Returned   *int    `json:"returned,omitempty"`
	Featured   bool    `json:"featured,omitempty"`
	Size       string  `json:"size,omitempty"`
	Rating     int     `json:"rating,omitempty"`
	Cost       float64 `json:"cost,omitempty"`
	Material   *string `json:"material,omitempty"`
	Reviews    *int    `json:"reviews,omitempty"`
	Fragile    bool    `json:"fragile,omitempty"`
	Origin     string  `json:"origin,omitempty"`
	Views      int     `json:"views,omitempty"`
	Tax        float64 `json:"tax,omitempty"`
	Maker      *string `json:"maker,omitempty"`
	Rank       *int    `json:"rank,omitempty"`
	Organic    bool    `json:"organic,omitempty"`
	Category   string  `json:"category,omitempty"`
	LeadDays   int     `json:"lead_days,omitempty"`
	Discount   float64 `json:"discount,omitempty"`
	Barcode    *string `json:"barcode,omitempty"`
	PackSize   *int    `json:"pack_size,omitempty"`
	Digital    bool    `json:"digital,omitempty"`
	Summary    string  `json:"summary,omitempty"`
	MinOrder   int     `json:"min_order,omitempty"`
	Weight     float64 `json:"weight,omitempty"`
	Label      *string `json:"label,omitempty"`
	MaxOrder   *int    `json:"max_order,omitempty"`
	GiftWrap   bool    `json:"gift_wrap,omitempty"`
	Shelf      string  `json:"shelf,omitempty"`
	Year       int     `json:"year,omitempty"`
	Width      float64 `json:"width,omitempty"`
	Supplier   *string `json:"supplier,omitempty"`
	Edition    *int    `json:"edition,omitempty"`
	InSeason   bool    `json:"in_season,omitempty"`
	Warranty   string  `json:"warranty,omitempty"`
	Pages      int     `json:"pages,omitempty"`
	Height     float64 `json:"height,omitempty"`
	Unit       *string `json:"unit,omitempty"`
	Voltage    *int    `json:"voltage,omitempty"`
	Restricted bool    `json:"restricted,omitempty"`
}
