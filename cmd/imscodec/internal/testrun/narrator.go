package testrun

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip/flow"
)

// A narrator puts the events of one case into words.
type narrator struct {
	start  time.Time
	latest int // the number of the step that was told last
}

var stepWords = map[simulator.StepKind]string{
	simulator.StepReceived: "UE → SS",
	simulator.StepSent:     "UE ← SS",
	simulator.StepCommand:  "ask",
	simulator.StepMissing:  "missing",
}

// tell returns the line of an event.
func (n *narrator) tell(e simulator.Event) string {
	if n.start.IsZero() {
		n.start = e.Time
	}
	switch e.Kind {
	case simulator.EventStep:
		n.latest = e.Step.Number
		seconds := fmt.Sprintf("%.3f", e.Time.Sub(n.start).Seconds())
		return line(seconds, strconv.Itoa(e.Step.Number), stepWords[e.Step.Kind], stepText(e.Step))
	case simulator.EventFinding:
		return line("", "", string(e.Finding.Severity), n.findingText(e))
	}
	return line("", "", string(e.Kind), e.Text)
}

func line(seconds, number, word, text string) string {
	return fmt.Sprintf("%9s %3s  %-7s  %s\n", seconds, number, word, printable.String(text))
}

// stepText names a step, and says how its message travelled unless by plain UDP.
func stepText(step simulator.Step) string {
	m := step.Message
	if m == nil {
		return step.Text
	}
	var ways []string
	if m.CompressedSize > 0 {
		ways = append(ways, "SigComp")
	}
	if m.Transport == simulator.TCP {
		ways = append(ways, "TCP")
	}
	if m.SPI != 0 {
		ways = append(ways, "ESP")
	}
	if len(ways) == 0 {
		return step.Text
	}
	return step.Text + " [" + strings.Join(ways, ", ") + "]"
}

func (n *narrator) findingText(e simulator.Event) string {
	text := e.Text
	if e.Step.Number != n.latest {
		text = fmt.Sprintf("in step %d: %s", e.Step.Number, text)
	}
	if e.Finding.Earlier != flow.NoID {
		text += fmt.Sprintf("; compare step %d", e.Finding.Earlier)
	}
	return text
}

// conclusion returns the last line of a case. The reason for a fail is among its steps.
func conclusion(r simulator.Result) string {
	text := string(r.Verdict)
	if r.Verdict == simulator.Inconclusive || r.Verdict == simulator.Error {
		text += ": " + firstLine(r.Reason)
	}
	return line("", "", "verdict", text)
}

// firstLine leaves out the stack that follows a panic.
func firstLine(reason string) string {
	first, _, _ := strings.Cut(reason, "\n")
	return first
}
