package form

import (
	"bytes"
	"io"
)

// A File is a part of a multipart body that is no plain text, or a raw body.
// Its content is in Data, unless it has an Open function.
type File struct {
	Name        string
	ContentType string
	Data        []byte // the handler's to keep

	// Open returns content that is on disk, or that is still arriving. The latter
	// can be read only once.
	Open func() io.Reader
	// Size is the length of what Open gives, or -1 if that is not known yet.
	Size int64
}

// Length returns the number of bytes, or -1 if that is not known yet.
func (f *File) Length() int64 {
	if f.Open != nil {
		return f.Size
	}
	return int64(len(f.Data))
}

// Reader returns the content.
func (f *File) Reader() io.Reader {
	if f.Open != nil {
		return f.Open()
	}
	return bytes.NewReader(f.Data)
}

// Bytes returns the whole content.
func (f *File) Bytes() ([]byte, error) {
	if f.Open != nil {
		return io.ReadAll(f.Open())
	}
	return f.Data, nil
}
