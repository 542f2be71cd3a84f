package main

import (
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/contract"
)

func addSamplePets(tx transaction) error {
	for _, sample := range []pet{
		{Name: "Biscuit", Price: decimal.New(19_90, -2), Status: "available", Tags: []string{"hamster"}},
		{
			Name: "Pepper", Price: decimal.New(350_00, -2), Status: "available", Tags: []string{"cat", "indoor"},
			BirthDate: &contract.LocalDate{Year: 2024, Month: time.May, Day: 17}, Traits: map[string]string{"coat": "short"},
		},
		{Name: "Waffle", Price: decimal.New(620_50, -2), Status: "pending", Tags: []string{"dog"}, Notes: new("Afraid of stairs.")},
	} {
		sample.ID = uuid.New()
		if err := savePet(tx, sample); err != nil {
			return err
		}
	}
	return nil
}
