package mmi_test

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/mmi"
)

func ExampleTerminal() {
	person := mmi.NewTerminal(strings.NewReader("\n"), os.Stdout)
	fmt.Println(person.Do(context.Background(), "Please switch on the UE"))
	// Output:
	// >>> Please switch on the UE, then press Enter
	// <nil>
}

func TestTerminal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		in, keyboard := io.Pipe()
		person := mmi.NewTerminal(in, io.Discard)
		press := func() {
			_, err := io.WriteString(keyboard, "\n")
			require.NoError(t, err)
			synctest.Wait()
		}
		ask := func(ctx context.Context) chan error {
			done := make(chan error, 1)
			go func() { done <- person.Do(ctx, "command") }()
			synctest.Wait()
			return done
		}

		ctx, cancel := context.WithCancel(t.Context())
		done := ask(ctx)
		require.Empty(t, done)
		cancel()
		require.ErrorIs(t, <-done, context.Canceled)

		press()
		press()
		done = ask(t.Context())
		require.Empty(t, done, "an earlier Enter is taken for the answer")
		press()
		require.NoError(t, <-done)

		require.NoError(t, keyboard.Close())
		require.NoError(t, <-ask(t.Context()))
		require.NoError(t, <-ask(t.Context()))
	})
}
