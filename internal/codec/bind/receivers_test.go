package bind_test

import (
	"database/sql"
	"encoding/json"
	"log/slog"
	"math/big"
	"net"
	"net/netip"
	"reflect"
	"testing"
	"time"

	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/codec/bind"
)

func TestMayPointIntoItself(t *testing.T) {
	for want, values := range map[bool][]any{
		true: {big.Int{}, netip.Addr{}, net.IP{}, sql.NullString{}, [2]big.Int{}, struct{ A, B big.Int }{}, c.Opt[big.Int]{}},
		false: {
			0, "", slog.LevelInfo, time.Time{}, json.RawMessage{}, c.Opt[int]{}, struct{ At time.Time }{},
			new(big.Int), []big.Int{}, map[string]big.Int{}, // these have their parts elsewhere
		},
	} {
		for _, value := range values {
			if got := bind.MayPointIntoItself(reflect.TypeOf(value)); got != want {
				t.Errorf("%T: got %t", value, got)
			}
		}
	}
}
