package request

import (
	"bytes"
	"io"
	"net/http"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
)

// Record returns a request whose form can be read again, through GetBody, after
// other middleware has read it. A body beyond the default multipart limit is not kept.
//
// The request is a copy, because net/http knows by the type of the original's
// body that a client is still waiting for 100 Continue. Call Rejoin when it is done.
func Record(original *http.Request) *http.Request {
	if original.Body == nil || !contentTypeOf(original.Header).isForm() {
		return original
	}
	r, recorder := *original, &recorder{ReadCloser: original.Body}
	r.Body = recorder
	r.GetBody = func() (io.ReadCloser, error) {
		if recorder.overflowed {
			return nil, errors.New("the body was too large to keep")
		}
		return replay(recorder.read.Bytes(), recorder.ReadCloser, nil), nil
	}
	return &r
}

// Rejoin gives a request the form that was parsed in a copy of it. net/http
// removes only the temporary files of the request that it has made.
func Rejoin(original, copied *http.Request) {
	if copied != original && original.MultipartForm == nil {
		original.MultipartForm = copied.MultipartForm
	}
}

type recorder struct {
	io.ReadCloser
	read       bytes.Buffer
	overflowed bool
}

func (r *recorder) Read(buffer []byte) (int, error) {
	n, err := r.ReadCloser.Read(buffer)
	r.overflowed = r.overflowed || r.read.Len()+n > model.DefaultLimits().Multipart
	if r.overflowed {
		r.read = bytes.Buffer{}
	} else {
		r.read.Write(buffer[:n])
	}
	return n, err
}
