package opaque

import (
	"testing"
)

func TestACarrierHasWhatWasLoadedIntoIt(t *testing.T) {
	var loaded, empty struct{ Cargo }
	want := Contents{Declaration: 1, Fields: 2}
	Load(&loaded, want)
	if Of(&loaded) != want || Of(&empty) != (Contents{}) {
		t.Errorf("got %v and %v", Of(&loaded), Of(&empty))
	}
}
