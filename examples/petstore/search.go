package main

import (
	"github.com/labstack/echo/v4"
	"github.com/shopspring/decimal"
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

type page struct{ Number, Size int }

type pagination struct {
	page
	Total int
}

// petSearch has a zero or nil for each filter that is not set.
type petSearch struct {
	Filter struct {
		Name, Tag string
		Status    []string
		Price     struct{ Min, Max *decimal.Decimal }
	}
	Page page
}

type petList struct {
	Pets       []pet
	Pagination pagination
}

// fold returns the same text for all that differ only in case, or in how accents
// are encoded. SQLite's lower knows only ASCII.
func fold(text string) string { return norm.NFC.String(cases.Fold().String(norm.NFD.String(text))) }

const matchingPets = ` FROM pets
	WHERE instr(fold(name), ?1) > 0
	AND (?2 = '' OR ?2 IN (SELECT value FROM json_each(tags)))
	AND (json_array_length(?3) = 0 OR status IN (SELECT value FROM json_each(?3)))
	AND (?4 IS NULL OR price >= ?4 COLLATE money)
	AND (?5 IS NULL OR price <= ?5 COLLATE money)`

func (s *store) listPets(c echo.Context, in petSearch) (petList, error) {
	list := petList{Pagination: pagination{page: in.Page}}
	filter := []any{fold(in.Filter.Name), in.Filter.Tag, asJSON(&in.Filter.Status), in.Filter.Price.Min, in.Filter.Price.Max}
	err := s.read(c.Request().Context(), func(tx transaction) error {
		if err := tx.row("SELECT count(*)"+matchingPets, filter...).Scan(&list.Pagination.Total); err != nil {
			return err
		}
		rows, err := tx.QueryContext(tx.ctx, "SELECT "+petColumns+matchingPets+" ORDER BY position LIMIT ?6 OFFSET ?7",
			append(filter, in.Page.Size, (in.Page.Number-1)*in.Page.Size)...)
		if err != nil {
			return err
		}
		defer rows.Close()
		for rows.Next() {
			p, err := scanPet(rows.Scan)
			if err != nil {
				return err
			}
			list.Pets = append(list.Pets, p)
		}
		return rows.Err()
	})
	return list, err
}
