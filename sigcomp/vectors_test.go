package sigcomp

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

type octets []byte

func (o *octets) UnmarshalText(text []byte) (err error) {
	*o, err = hex.AppendDecode(octets{}, text)
	return err
}

type vectorParameters struct {
	Memory  int `json:"decompression_memory_size"`
	State   int `json:"state_memory_size"`
	Cycles  int `json:"cycles_per_bit"`
	Version int `json:"sigcomp_version"`
}

func (p vectorParameters) parameters() Parameters {
	if p.State == 0 {
		p.State = NoStateMemory
	}
	return Parameters{p.Memory, p.State, p.Cycles, p.Version}
}

func readVectors[T any](t *testing.T, name string) (file T) {
	t.Helper()
	if err := json.Unmarshal(codectest.Vector(t, "sigcomp/"+name), &file); err != nil {
		t.Fatal(err)
	}
	return file
}

type tortureStep struct {
	Transport, Compartment string
	Message                octets
	Version2               octets `json:"message_version2"`
	Expect                 []struct {
		Output  octets
		Cycles  int
		Failure string
		Code    Reason `json:"failure_code"`
	}
	States    *int   `json:"states_in_compartment"`
	Feedback  octets `json:"returned_feedback"`
	Announced *struct {
		vectorParameters
		IDs []octets `json:"partial_state_ids"`
	}
}

func TestRFC4465(t *testing.T) {
	file := readVectors[struct {
		Endpoint vectorParameters
		Tests    []struct {
			Section string
			Steps   []tortureStep
		}
	}](t, "rfc4465.json")
	for version := 1; version <= 2; version++ {
		steps := 0
		file.Endpoint.Version = version
		for _, test := range file.Tests {
			e := NewEndpoint(Config{Local: file.Endpoint.parameters()})
			for i, step := range test.Steps {
				steps++
				if version == 2 && step.Version2 != nil {
					step.Message = step.Version2
				}
				t.Run(fmt.Sprintf("v%d/%s/%d", version, test.Section, i+1), func(t *testing.T) { step.run(t, e) })
			}
		}
		if steps != 77 {
			t.Errorf("ran %d steps, want 77", steps)
		}
	}
}

func (step tortureStep) run(t *testing.T, e *Endpoint) {
	link, records := Link{Stream: step.Transport == "stream"}, [][]byte{step.Message}
	if link.Stream {
		records = new(Splitter).Split(step.Message)
	}
	if len(records) != len(step.Expect) {
		t.Fatalf("found %d messages, want %d", len(records), len(step.Expect))
	}
	for i, want := range step.Expect {
		msg, err := e.DecompressOn(link, records[i])
		if want.Failure != "" {
			if f, ok := errors.AsType[*Failure](err); !ok || f.Reason != want.Code || f.Reason.String() != want.Failure {
				t.Errorf("got %v, want %s", err, want.Failure)
			}
			continue
		}
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(msg.Data, want.Output) || want.Cycles != 0 && msg.Cycles != want.Cycles {
			t.Errorf("got %x in %d cycles, want %x in %d", msg.Data, msg.Cycles, want.Output, want.Cycles)
		}
		if err := e.Accept(msg, step.Compartment); err != nil {
			t.Fatal(err)
		}
		if want := step.Announced; want != nil {
			if msg.Announced != want.parameters() || fmt.Sprintf("%x", msg.AnnouncedStates) != fmt.Sprintf("%x", want.IDs) {
				t.Errorf("announced %v and %x, want %v", msg.Announced, msg.AnnouncedStates, want)
			}
		}
	}
	if step.States != nil {
		if got := e.compartments[step.Compartment].states.Len(); got != *step.States {
			t.Errorf("the compartment has %d items, want %d", got, *step.States)
		}
	}
	if step.Feedback != nil {
		if reply := compress(t, e, step.Compartment, nil); reply[0]&feedbackBit == 0 || !bytes.HasPrefix(reply[1:], step.Feedback) {
			t.Errorf("the next message is %x, want feedback %x", reply, step.Feedback)
		}
	}
}

func TestRFC4464(t *testing.T) {
	file := readVectors[struct {
		Endpoint vectorParameters
		Tests    []struct {
			Title           string
			Message, Output octets
			Cycles          int
		}
	}](t, "rfc4464.json")
	if len(file.Tests) != 6 {
		t.Errorf("found %d algorithms, want 6", len(file.Tests))
	}
	for _, test := range file.Tests {
		msg, err := NewEndpoint(Config{Local: file.Endpoint.parameters()}).Decompress(test.Message)
		if err != nil || !bytes.Equal(msg.Data, test.Output) || msg.Cycles != test.Cycles {
			t.Errorf("%s: got %+v, %v; want %q in %d cycles", test.Title, msg, err, test.Output, test.Cycles)
		}
		if msg, err := new(Observer).Decompress(Link{}, "", "", test.Message); err != nil || !bytes.Equal(msg.Data, test.Output) {
			t.Errorf("%s: an observer got %+v, %v", test.Title, msg, err)
		}
	}
}

type peerFlow struct {
	Messages []struct{ From, Text string }
	Runs     []struct {
		Name, Transport string
		Endpoint        vectorParameters
		Steps           []struct {
			Index, Cycles   int
			To, Compartment string
			Message         octets
		}
	}
}

func TestPeerFlow(t *testing.T) {
	flow := readVectors[peerFlow](t, "peer-flow.json")
	if len(flow.Runs) != 8 {
		t.Errorf("found %d runs, want 8", len(flow.Runs))
	}
	for _, run := range flow.Runs {
		t.Run(run.Name, func(t *testing.T) {
			config, link := Config{Local: run.Endpoint.parameters()}, Link{Stream: run.Transport == "stream"}
			ends := map[string]*Endpoint{"ue": NewEndpoint(config), "pcscf": NewEndpoint(config)}
			var observer, nameless Observer
			for _, step := range run.Steps {
				want, place := flow.Messages[step.Index], "message "+strconv.Itoa(step.Index)
				msg, err := ends[step.To].DecompressOn(link, step.Message)
				if err != nil {
					t.Fatal(place, err)
				}
				if diff := cmp.Diff(want.Text, string(msg.Data)); diff != "" || msg.Cycles != step.Cycles {
					t.Fatalf("%s: %d cycles, want %d\n%s", place, msg.Cycles, step.Cycles, diff)
				}
				if err := ends[step.To].Accept(msg, step.Compartment); err != nil {
					t.Fatal(place, err)
				}
				if msg, err := observer.Decompress(link, want.From, step.To, step.Message); err != nil || string(msg.Data) != want.Text {
					t.Fatalf("%s: an observer got %+v, %v", place, msg, err)
				}
				if msg, err := nameless.Decompress(link, "", "", step.Message); err != nil || string(msg.Data) != want.Text {
					t.Fatalf("%s: an observer without names got %+v, %v", place, msg, err)
				}
			}
		})
	}
}
