package main

import (
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/errors"
)

// A payment has exactly one of its pointers set.
type payment struct {
	Card    *card    `json:"card,omitempty"`
	Invoice *invoice `json:"invoice,omitempty"`
}

type card struct {
	Last4 string `json:"last4"`
}

type invoice struct {
	Email string `json:"email"`
	Days  int    `json:"days"`
}

type orderLine struct {
	PetID uuid.UUID
	Price decimal.Decimal // the shop's to fill in: the input's contract has no such field
}

type order struct {
	ID       uuid.UUID
	PlacedAt time.Time
	Lines    []orderLine
	Payment  payment
	Total    decimal.Decimal
}

type newOrder struct {
	LinesAttributes []orderLine
	Payment         payment
}

type orderReply struct{ Order order }

// createOrder checks and sells the pets in one transaction, so of two orders
// that race for a pet, the second finds it sold.
func (s *store) createOrder(c echo.Context, in newOrder) (orderReply, error) {
	o := order{ID: uuid.New(), PlacedAt: time.Now().UTC().Truncate(time.Second), Lines: in.LinesAttributes, Payment: in.Payment}
	err := s.transact(c.Request().Context(), func(tx transaction) error {
		if err := priceLines(tx, o.Lines); err != nil {
			return err
		}
		for _, line := range o.Lines {
			o.Total = o.Total.Add(line.Price)
			tx.announce(line.PetID, petChanged)
			if err := errors.Join(
				tx.exec("UPDATE pets SET status = 'sold' WHERE id = ?", line.PetID),
				tx.exec("INSERT INTO order_lines VALUES (?, ?, ?)", o.ID, line.PetID, money(line.Price)),
			); err != nil {
				return err
			}
		}
		return tx.exec("INSERT INTO orders VALUES (?, ?, ?, ?)", o.ID, o.PlacedAt.Format(time.RFC3339), asJSON(&o.Payment), money(o.Total))
	})
	return orderReply{o}, err
}

// priceLines sets each line's price, or says why the pets can't be bought.
func priceLines(tx transaction, lines []orderLine) error {
	var issues []error
	for i, line := range lines {
		invalid := func(code, detail string) {
			issues = append(issues, errors.Invalid(code, detail, "lines_attributes", i, "pet_id"))
		}
		p, err := findPet(tx, line.PetID)
		switch {
		case errors.Is(err, errNoPet):
			invalid("pet_unknown", "There is no pet with this id")
		case err != nil:
			return err
		case p.Status == "sold":
			return errPetSold
		case slices.ContainsFunc(lines[:i], func(earlier orderLine) bool { return earlier.PetID == line.PetID }):
			invalid("pet_repeated", "This pet is in the order already")
		default:
			lines[i].Price = p.Price
		}
	}
	return errors.Join(issues...)
}
