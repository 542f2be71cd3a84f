package bench

import (
	"bytes"
	"net/http"
	"slices"
	"sync"
	"testing"

	"github.com/bytedance/sonic"
	sonicencoder "github.com/bytedance/sonic/encoder"
	goccy "github.com/goccy/go-json"
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

var reads, writes = bodies()

func BenchmarkRead(b *testing.B) {
	for _, r := range reads {
		r.benchmark(b)
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, r := range writes {
		r.benchmark(b)
	}
}

func TestReadAndWrite(t *testing.T) {
	for _, r := range slices.Concat(reads, writes) {
		r.test(t)
	}
}

// jsonRaces sets Stipule against libraries that check nothing, for one body.
func jsonRaces[T any](name, body string, fields c.Member) (reading, writing race) {
	value := decode[T](body)
	checked := stipule(func(routes *middleware.Routes, box *inbox) {
		middleware.Handle(routes, http.MethodPost, "/", action.Define("read", action.Input(fields)), typedHandler[echo.Context, T](box))
		middleware.Handle(routes, http.MethodGet, "/", action.Define("write", action.Output(fields)),
			func(echo.Context, struct{}) (T, error) { return value, nil })
	})
	contestants := []contestant{
		checked,
		unchecked("sonic", &value, sonic.Unmarshal, func(out *bytes.Buffer, value any) error {
			encoded := out.AvailableBuffer()
			err := sonicencoder.EncodeInto(&encoded, value, 0)
			*out = *bytes.NewBuffer(encoded)
			return err
		}),
		unchecked("goccy", &value, goccy.Unmarshal, func(out *bytes.Buffer, value any) error {
			return goccy.NewEncoder(out).EncodeWithOption(value, goccy.DisableHTMLEscape())
		}),
	}
	reading = race{[]workload{postJSON(name, "/", body)}, contestants}
	writing = race{[]workload{{name: name, method: http.MethodGet, target: "/", answer: body}}, contestants}
	return reading, writing
}

// unchecked returns plain echo handlers around a JSON library. They reuse their buffers.
func unchecked[T any](name string, answer *T, unmarshal func([]byte, any) error, marshal func(*bytes.Buffer, any) error) contestant {
	return contestant{name, func(box *inbox) http.Handler {
		e, keep := echo.New(), keeper[T](box)
		buffers := sync.Pool{New: func() any { return new(bytes.Buffer) }}
		e.POST("/", func(ctx echo.Context) error {
			buffer := buffers.Get().(*bytes.Buffer)
			defer buffers.Put(buffer)
			buffer.Reset()
			if _, err := buffer.ReadFrom(ctx.Request().Body); err != nil {
				return err
			}
			var in T
			if err := unmarshal(buffer.Bytes(), &in); err != nil {
				return err
			}
			keep(in)
			return ctx.NoContent(http.StatusNoContent)
		})
		e.GET("/", func(ctx echo.Context) error {
			buffer := buffers.Get().(*bytes.Buffer)
			defer buffers.Put(buffer)
			buffer.Reset()
			if err := marshal(buffer, answer); err != nil {
				return err
			}
			return ctx.JSONBlob(http.StatusOK, buffer.Bytes())
		})
		return e
	}}
}
