package main

import (
	"encoding/csv"
	"io"
	"regexp"
	"strings"
)

// writeTable writes a page of pets as CSV.
func writeTable(w io.Writer, list struct{ Pets []pet }) error {
	rows := [][]string{{"id", "name", "price", "status", "tags", "birth_date", "notes"}}
	for _, p := range list.Pets {
		var born, notes string
		if p.BirthDate != nil {
			born = p.BirthDate.String()
		}
		if p.Notes != nil {
			notes = *p.Notes
		}
		tags := strings.Join(p.Tags, ", ")
		rows = append(rows, []string{p.ID.String(), asText(p.Name), money(p.Price), p.Status, asText(tags), born, asText(notes)})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

var (
	// A spreadsheet that splits at semicolons or tabs sees each piece as a cell.
	pieces  = regexp.MustCompile(`^[\t\r\n]|[^;\t\r\n]+`)
	formula = regexp.MustCompile(`^[\t\r\n]|^[\pZ\pC"]*[-=+@－＝＋＠]`)
)

// asText puts an apostrophe before all that a spreadsheet may take for a formula.
func asText(cell string) string {
	return pieces.ReplaceAllStringFunc(cell, func(piece string) string {
		if formula.MatchString(piece) {
			return "'" + piece
		}
		return piece
	})
}
