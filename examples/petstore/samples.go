package main

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/contract"
)

// The sample pets have fixed ids, which the contracts give as examples, so that the
// docs page works as it is filled in. There Pepper is bought and Waffle is removed,
// and Biscuit stays for all the rest.
var (
	biscuitID = uuid.MustParse("5a3b1e00-0000-4000-8000-000000000001")
	pepperID  = uuid.MustParse("5a3b1e00-0000-4000-8000-000000000002")
	waffleID  = uuid.MustParse("5a3b1e00-0000-4000-8000-000000000003")
)

func addSamplePets(tx transaction) error {
	for _, sample := range []pet{
		{ID: biscuitID, Name: "Biscuit", Price: decimal.New(19_90, -2), Status: "available", Tags: []string{"hamster"}},
		{
			ID: pepperID, Name: "Pepper", Price: decimal.New(350_00, -2), Status: "available", Tags: []string{"cat", "indoor"},
			BirthDate: &contract.LocalDate{Year: 2024, Month: time.May, Day: 17}, Traits: map[string]string{"coat": "short"},
		},
		{ID: waffleID, Name: "Waffle", Price: decimal.New(620_50, -2), Status: "pending", Tags: []string{"dog"}, Notes: new("Afraid of stairs.")},
	} {
		if err := savePet(tx, sample); err != nil {
			return err
		}
	}
	var photo bytes.Buffer
	if err := png.Encode(&photo, portrait()); err != nil {
		return err
	}
	return tx.exec("INSERT INTO photos VALUES (?, ?, ?, ?)", biscuitID, "biscuit.png", "image/png", photo.Bytes())
}

// portrait draws a hamster in circles: a head, two ears, two eyes and a nose.
func portrait() image.Image {
	const fur, dark = 1, 2
	picture := image.NewPaletted(image.Rect(0, 0, 96, 96), color.Palette{color.White, color.RGBA{R: 222, G: 164, B: 92, A: 255}, color.Black})
	for _, circle := range []struct {
		x, y, radius int
		ink          uint8
	}{{48, 54, 36, fur}, {22, 22, 12, fur}, {74, 22, 12, fur}, {35, 48, 4, dark}, {61, 48, 4, dark}, {48, 63, 3, dark}} {
		for y := -circle.radius; y < circle.radius; y++ {
			for x := -circle.radius; x < circle.radius; x++ {
				if x*x+y*y < circle.radius*circle.radius {
					picture.SetColorIndex(circle.x+x, circle.y+y, circle.ink)
				}
			}
		}
	}
	return picture
}
