package main

import (
	"database/sql"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
)

type pet struct {
	ID        uuid.UUID
	Name      string
	Price     decimal.Decimal
	Notes     *string
	Status    string
	Tags      []string
	BirthDate *contract.LocalDate
	Traits    map[string]string
}

type (
	byID     struct{ ID uuid.UUID }
	petReply struct{ Pet pet }
)

var errNoPet = errors.NotFound.WithDetail("There is no pet with this id")

type createdPet struct {
	Pet      pet
	Location string
}

func created(p pet) createdPet { return createdPet{Pet: p, Location: "/pets/" + p.ID.String()} }

func (s *store) createPet(c echo.Context, p pet) (createdPet, error) {
	p.ID = uuid.New()
	err := s.transact(c.Request().Context(), func(tx transaction) error {
		tx.announce(p.ID, petCreated)
		return savePet(tx, p)
	})
	return created(p), err
}

func (s *store) showPet(c echo.Context, in byID) (reply petReply, err error) {
	err = s.read(c.Request().Context(), func(tx transaction) (err error) {
		reply.Pet, err = findPet(tx, in.ID)
		return err
	})
	return reply, err
}

// A putReply has exactly one of its answers set.
type putReply struct {
	Replaced *petReply
	Created  *createdPet
}

func (s *store) putPet(c echo.Context, p pet) (reply putReply, err error) {
	err = s.transact(c.Request().Context(), func(tx transaction) error {
		_, err := findPet(tx, p.ID)
		switch {
		case err == nil:
			reply.Replaced = &petReply{p}
			tx.announce(p.ID, petChanged)
		case errors.Is(err, errNoPet):
			reply.Created = new(created(p))
			tx.announce(p.ID, petCreated)
		default:
			return err
		}
		return savePet(tx, p)
	})
	return reply, err
}

// A petPatch tells a field that was left out from one that is null.
type petPatch struct {
	ID        uuid.UUID
	Name      contract.Opt[string]
	Price     contract.Opt[decimal.Decimal]
	Notes     contract.Opt[*string]
	Status    contract.Opt[string]
	Tags      contract.Opt[[]string]
	BirthDate contract.Opt[*contract.LocalDate]
	Traits    contract.Opt[map[string]string]
}

func (s *store) updatePet(c echo.Context, patch petPatch) (reply petReply, err error) {
	err = s.transact(c.Request().Context(), func(tx transaction) (err error) {
		reply.Pet, err = findPet(tx, patch.ID)
		if err != nil {
			return err
		}
		p := &reply.Pet
		patch.Name.Update(&p.Name)
		patch.Price.Update(&p.Price)
		patch.Notes.Update(&p.Notes)
		patch.Status.Update(&p.Status)
		patch.Tags.Update(&p.Tags)
		patch.BirthDate.Update(&p.BirthDate)
		patch.Traits.Update(&p.Traits)
		tx.announce(p.ID, petChanged)
		return savePet(tx, *p)
	})
	return reply, err
}

func (s *store) deletePet(c echo.Context, in byID) (struct{}, error) {
	return struct{}{}, s.transact(c.Request().Context(), func(tx transaction) error {
		if _, err := findPet(tx, in.ID); err != nil {
			return err
		}
		tx.announce(in.ID, petRemoved)
		return tx.exec("DELETE FROM pets WHERE id = ?", in.ID)
	})
}

const petColumns = "id, name, price, notes, status, tags, birth_date, traits"

func scanPet(scan func(...any) error) (p pet, err error) {
	err = scan(&p.ID, &p.Name, &p.Price, &p.Notes, &p.Status, asJSON(&p.Tags), asJSON(&p.BirthDate), asJSON(&p.Traits))
	return p, err
}

func findPet(tx transaction, id uuid.UUID) (pet, error) {
	p, err := scanPet(tx.row("SELECT "+petColumns+" FROM pets WHERE id = ?", id).Scan)
	if errors.Is(err, sql.ErrNoRows) {
		return p, errNoPet
	}
	return p, err
}

func savePet(tx transaction, p pet) error {
	const values = "(?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)"
	return tx.exec("INSERT INTO pets ("+petColumns+") VALUES "+values+" ON CONFLICT (id) DO UPDATE SET ("+petColumns+") = "+values,
		p.ID, p.Name, money(p.Price), p.Notes, p.Status, asJSON(&p.Tags), asJSON(&p.BirthDate), asJSON(&p.Traits))
}
