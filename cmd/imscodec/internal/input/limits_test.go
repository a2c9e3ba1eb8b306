package input_test

import (
	"bytes"
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func TestSavedSigCompIsStreamed(t *testing.T) {
	// Each record gives 61,440 octets, and all of them 120 MB.
	stream := bytes.Repeat(codectest.Unhex(t, "f801410e86890ea0428a228980f0002300000000000000ffff"), 2000)
	enough := errors.New("enough")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := input.Read("stream", bytes.NewReader(stream), input.Options{}, func(m input.Message) error {
		require.Len(t, m.Data, 61440)
		return enough
	})
	runtime.ReadMemStats(&after)
	require.ErrorIs(t, err, enough)
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(20<<20))
}

func TestWrongLengthsIntoBlankSpace(t *testing.T) {
	// In quadratic time this takes minutes.
	const n = 20_000
	text := strings.Repeat("BYE sip:b SIP/2.0\r\nContent-Length: 1000000\r\n\r\n", n) + strings.Repeat(" ", 1_500_000) + "x"
	found := 0
	_, err := input.Read("text", strings.NewReader(text), input.Options{}, func(input.Message) error {
		found++
		return nil
	})
	require.NoError(t, err)
	require.Equal(t, n, found)
}
