package testapi

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
)

// A Suite is one file of testdata/conformance, whose README explains the keys.
type Suite struct {
	Name  string
	API   json.RawMessage
	Cases []Case
}

// A Case is a request with its answer, or a document with its mistakes.
type Case struct {
	Name       string
	Send       string
	Body       *string
	BodyBase64 []byte `json:"body_base64"`
	Headers    map[string]*string
	Chunked    bool
	Params     json.RawMessage
	Issues     []json.RawMessage
	Status     int
	Mentions   []string
	Hides      []string
	API        json.RawMessage
	Exit       *int
}

// Suites reads the conformance suites, given the path of the project's root.
func Suites(root string) ([]Suite, error) {
	folder := filepath.Join(root, "testdata", "conformance")
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var suites []Suite
	for _, file := range files {
		name, isSuite := strings.CutSuffix(file.Name(), ".json")
		if !isSuite {
			continue
		}
		data, err := os.ReadFile(filepath.Join(folder, file.Name()))
		if err != nil {
			return nil, err
		}
		suite := Suite{Name: name}
		if err := json.Unmarshal(data, &suite); err != nil {
			return nil, err
		}
		suites = append(suites, suite)
	}
	return suites, nil
}
