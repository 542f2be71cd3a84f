package bench

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/google/uuid"

	"github.com/stipule-go/stipule/bench/internal/orders"
	"github.com/stipule-go/stipule/bench/internal/shapes"
)

// bodies has one race for reading each shape of JSON, and one for writing it.
// Shapes that differ only in spelling are written alike, and so only once.
func bodies() (reading, writing []race) {
	add := func(reads, writes race) {
		reading, writing = append(reading, reads), append(writing, writes)
	}
	spelled := func(reads, _ race) { reading = append(reading, reads) }

	random := rand.New(rand.NewPCG(1, 2))
	text := compact(articles(random))
	add(jsonRaces[orders.Order[float64]]("small", small.body, orders.Fields))
	add(jsonRaces[orders.Order[float64]]("large", large.body, orders.Fields))
	spelled(jsonRaces[orders.Order[float64]]("indented", indented(large.body), orders.Fields))
	spelled(jsonRaces[orders.Order[float64]]("sorted", compact(decode[any](large.body)), orders.Fields))
	spelled(jsonRaces[orders.Order[float64]]("shuffled", shuffled(random, decode[any](large.body)), orders.Fields))
	add(jsonRaces[orders.Order[float64]]("titles", indented(compact(withLongTitles(random))), orders.Fields))
	add(jsonRaces[shapes.Feed]("text", text, shapes.FeedFields))
	spelled(jsonRaces[shapes.Feed]("ascii", asciiOnly(text), shapes.FeedFields))
	add(jsonRaces[shapes.Catalogue]("wide", compact(products(random)), shapes.CatalogueFields))
	add(jsonRaces[shapes.Series]("numbers", compact(series(random)), shapes.SeriesFields))
	add(jsonRaces[shapes.Track]("floats", compact(track(random)), shapes.TrackFields))
	add(jsonRaces[shapes.Log]("ids", compact(entries(random)), shapes.LogFields))
	return reading, writing
}

func compact(value any) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	check(encoder.Encode(value))
	return strings.TrimSpace(out.String())
}

func indented(text string) string {
	var out bytes.Buffer
	check(json.Indent(&out, []byte(text), "", "    "))
	return out.String()
}

// shuffled gives each object its own order of keys, as a hash map would.
func shuffled(random *rand.Rand, value any) string {
	var parts []string
	switch value := value.(type) {
	case []any:
		for _, item := range value {
			parts = append(parts, shuffled(random, item))
		}
		return "[" + strings.Join(parts, ",") + "]"
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			parts = append(parts, compact(key)+":"+shuffled(random, value[key]))
		}
		random.Shuffle(len(parts), reflect.Swapper(parts))
		return "{" + strings.Join(parts, ",") + "}"
	}
	return compact(value)
}

// asciiOnly escapes all other characters, as Python and PHP do by default.
func asciiOnly(text string) string {
	var out strings.Builder
	for _, unit := range utf16.Encode([]rune(text)) {
		if unit < 0x80 {
			out.WriteByte(byte(unit))
		} else {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.String()
}

var vocabularies = [][]string{
	strings.Fields(`the parcel was left at a "side" door and nobody signed for it see C:\orders\late before you call`),
	strings.Fields(`le colis a été déposé près de la fenêtre größer als die Tür på väg till Malmö`),
	strings.Fields(`посылка осталась у боковой двери и никто не расписался το δέμα έμεινε στην πόρτα`),
	strings.Fields(`荷物は横の扉に置かれました。 誰も署名していません、 包裹放在侧门 소포가 문앞에 있습니다 📦 👍`),
}

// prose returns words of one vocabulary, in lines of about a dozen.
func prose(random *rand.Rand, vocabulary []string, words int) string {
	var out strings.Builder
	for range words {
		out.WriteString(vocabulary[random.IntN(len(vocabulary))])
		if random.IntN(12) == 0 {
			out.WriteByte('\n')
		} else {
			out.WriteByte(' ')
		}
	}
	return out.String()
}

func withLongTitles(random *rand.Rand) orders.Order[float64] {
	order := decode[orders.Order[float64]](large.body)
	for i := range order.Lines {
		order.Lines[i].Title = prose(random, vocabularies[i%len(vocabularies)], 12)
	}
	return order
}

func articles(random *rand.Rand) (feed shapes.Feed) {
	for i := range 32 {
		vocabulary := vocabularies[i%len(vocabularies)]
		feed.Articles = append(feed.Articles, shapes.Article{Title: prose(random, vocabulary, 5), Body: prose(random, vocabulary, 300)})
	}
	return feed
}

// products have an eighth of their fields each.
func products(random *rand.Rand) shapes.Catalogue {
	catalogue := shapes.Catalogue{Products: make([]shapes.Product, 400)}
	for i := range catalogue.Products {
		product := reflect.ValueOf(&catalogue.Products[i]).Elem()
		for _, field := range random.Perm(product.NumField())[:product.NumField()/8] {
			setRandomly(random, product.Field(field))
		}
	}
	return catalogue
}

func setRandomly(random *rand.Rand, field reflect.Value) {
	switch field.Kind() {
	case reflect.Pointer:
		field.Set(reflect.New(field.Type().Elem()))
		setRandomly(random, field.Elem())
	case reflect.String:
		field.SetString(fmt.Sprintf("value %d", random.IntN(10_000)))
	case reflect.Bool:
		field.SetBool(true)
	case reflect.Float64:
		field.SetFloat(float64(1+random.IntN(100_000)) / 100)
	default:
		field.SetInt(1 + random.Int64N(5000))
	}
}

func series(random *rand.Rand) (s shapes.Series) {
	for range 5000 {
		s.Counts = append(s.Counts, random.IntN(300))
		s.Readings = append(s.Readings, float64(random.IntN(2000)-1000)/10)
	}
	return s
}

func track(random *rand.Rand) (t shapes.Track) {
	for range 2000 {
		t.Points = append(t.Points, []float64{random.Float64()*360 - 180, random.Float64()*180 - 90})
	}
	return t
}

func entries(random *rand.Rand) (log shapes.Log) {
	for range 500 {
		var id uuid.UUID
		for i := range id {
			id[i] = byte(random.Uint32())
		}
		log.Entries = append(log.Entries, shapes.Entry{
			ID: id, Sequence: random.Int64N(1e15), At: time.Unix(1.7e9+random.Int64N(1e8), 0).UTC(),
			Level: shapes.Levels[random.IntN(len(shapes.Levels))], Tags: vocabularies[0][:1+random.IntN(4)],
		})
	}
	return log
}
