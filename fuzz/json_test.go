package fuzz_test

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

func FuzzJSON(f *testing.F) {
	for _, path := range codectest.Glob(f, "../testdata/*/*.json") {
		var compact bytes.Buffer
		if err := json.Compact(&compact, codectest.Read(f, path)); err != nil {
			f.Fatal(err)
		}
		f.Add(compact.Bytes())
	}
	f.Add([]byte(`{ "protocol_version": 0, "session_name": {"hex":"ff00"}, "uri": "\u00e9\ud83d\ude00\n", "key": null }`))
	fuzztest.Run(f, fuzz.FuzzJSON)
}
