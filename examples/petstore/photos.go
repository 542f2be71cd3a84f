package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"database/sql"
	"fmt"
	"mime"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
)

type photoUpload struct {
	ID    uuid.UUID
	Photo contract.File
}

type photoReply struct {
	Photo struct {
		Name, MediaType string
		Size            int
	}
}

func (s *store) uploadPhoto(c echo.Context, in photoUpload) (reply photoReply, err error) {
	// A file with a name is sent back as a download, so a browser never runs an
	// upload that calls itself text/html.
	photo := &reply.Photo
	photo.Name, photo.Size = cmp.Or(in.Photo.Name, "photo"), len(in.Photo.Data)
	photo.MediaType, _, err = mime.ParseMediaType(in.Photo.MediaType)
	if err != nil {
		photo.MediaType = echo.MIMEOctetStream
	}
	return reply, s.transact(c.Request().Context(), func(tx transaction) error {
		if _, err := findPet(tx, in.ID); err != nil {
			return err
		}
		tx.announce(in.ID, petChanged)
		return tx.exec("INSERT OR REPLACE INTO photos VALUES (?, ?, ?, ?)", in.ID, photo.Name, photo.MediaType, in.Photo.Data)
	})
}

// showPhoto gives an ETag and a reader that can seek, which is all that conditional
// and range requests need.
func (s *store) showPhoto(c echo.Context, in byID) (photo contract.Content, err error) {
	var data []byte
	err = s.read(c.Request().Context(), func(tx transaction) error {
		return tx.row("SELECT name, media_type, data FROM photos WHERE pet_id = ?", in.ID).Scan(&photo.Name, &photo.MediaType, &data)
	})
	if errors.Is(err, sql.ErrNoRows) {
		return photo, errors.NotFound.WithDetail("There is no photo of a pet with this id")
	}
	photo.Reader = bytes.NewReader(data)
	photo.ETag = fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q %q %s", photo.Name, photo.MediaType, data)))
	return photo, err
}
