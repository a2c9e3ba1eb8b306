package xmlbody_test

import (
	"testing"

	"github.com/imscodec/imscodec/internal/codectest"
	"github.com/imscodec/imscodec/xmlbody"
)

var codec = codectest.Codec[xmlbody.Document]{Decode: xmlbody.Decode, Encode: xmlbody.Encode}

func TestGolden(t *testing.T) { codec.Golden(t, "../testdata/xml/*.xml") }
