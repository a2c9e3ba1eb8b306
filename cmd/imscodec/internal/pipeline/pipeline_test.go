package pipeline_test

import (
	"bytes"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/pipeline"
)

func Example() {
	p := pipeline.New(
		func(m input.Message) []byte { return bytes.ToUpper(m.Data) },
		func(m input.Message, upper []byte) error {
			_, err := fmt.Printf("%d %s\n", m.Number, upper)
			return err
		})
	for i, method := range []string{"invite", "ack"} {
		if p.Add(input.Message{Number: i + 1, Data: []byte(method)}) != nil {
			break
		}
	}
	fmt.Println(p.Wait())
	// Output:
	// 1 INVITE
	// 2 ACK
	// <nil>
}

// onCores runs a test in a bubble, which fails it if a goroutine is left behind.
func onCores(t *testing.T, cores int, test func(*testing.T)) {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	synctest.Test(t, test)
}

// text is empty for some numbers, and longer than a batch for a few.
func text(number int) string {
	if number%1000 == 999 {
		return strings.Repeat("long", 10_000)
	}
	return strings.Repeat(fmt.Sprint(number), number%300)
}

// slowly takes longer for some messages than for all that follow in the pipeline.
func slowly(m input.Message) string {
	if m.Number%200 == 0 {
		time.Sleep(time.Second)
	}
	return string(m.Data)
}

func TestOrder(t *testing.T) {
	for _, cores := range []int{1, 4} {
		onCores(t, cores, func(t *testing.T) {
			var got, want []string
			p := pipeline.New(slowly, func(m input.Message, prepared string) error {
				got = append(got, prepared, string(m.Data))
				return nil
			})
			var buffer []byte
			for i := range 3500 {
				buffer = append(buffer[:0], text(i)...)
				want = append(want, text(i), text(i))
				require.NoError(t, p.Add(input.Message{Number: i, Data: buffer}))
				if i%1500 == 0 {
					require.NoError(t, p.Wait())
					require.Len(t, got, len(want))
				}
			}
			require.NoError(t, p.Wait())
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%d cores: %s", cores, diff)
			}
		})
	}
}

func TestErrorEndsDelivery(t *testing.T) {
	const messages = 5000
	errFull := errors.New("the disk is full")
	for _, cores := range []int{1, 4} {
		for _, failing := range []int{0, 700, 999, messages - 2} {
			onCores(t, cores, func(t *testing.T) {
				delivered, refused := 0, 0
				p := pipeline.New(slowly, func(m input.Message, _ string) error {
					delivered++
					if m.Number == failing {
						return errFull
					}
					return nil
				})
				for i := range messages {
					if p.Add(input.Message{Number: i, Data: []byte(text(i))}) != nil {
						refused++
					}
				}
				if err := p.Wait(); !errors.Is(err, errFull) || delivered != failing+1 || refused == 0 {
					t.Errorf("%d cores, message %d fails: %v, %d delivered, %d refused", cores, failing, err, delivered, refused)
				}
			})
		}
	}
}

// Delivery is stuck, as when the output goes to a pager.
func TestLittleIsHeld(t *testing.T) {
	for size, most := range map[int]int64{0: 1100, 1000: 600, 30_000: 16, 1 << 20: 1} {
		onCores(t, 4, func(t *testing.T) {
			var prepared atomic.Int64
			resume := make(chan struct{})
			p := pipeline.New(func(input.Message) int64 { return prepared.Add(1) }, func(input.Message, int64) error {
				<-resume
				return nil
			})
			go func() {
				data := make([]byte, size)
				for range 2000 {
					_ = p.Add(input.Message{Data: data}) // deliver never fails
				}
				_ = p.Wait()
			}()
			synctest.Wait()
			if held := prepared.Load(); held > most || held < (most+1)/2 {
				t.Errorf("%d messages of %d octets are held, want about %d", held, size, most)
			}
			close(resume)
		})
	}
}
