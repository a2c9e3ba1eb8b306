package memory

import (
	"io"
	"runtime/metrics"
)

// The closer what is in use comes to a goal, the more often the collector runs.
const (
	// With up to roomyHeap in use, the small goal costs nothing.
	roomyHeap = 32 << 20
	// With more, it is worth this many cycles, which take about 0.1 s each.
	maxTightCycles = 32
	// With more than fullHeap, it cannot be kept.
	fullHeap = 62 << 20
)

// A Watcher reads a stream, and watches how much memory the work on it needs.
type Watcher struct {
	source  io.Reader
	restore func() // nil once the goal is given up
	samples [2]metrics.Sample
	roomyAt uint64 // the last cycle that left room
}

// Watch has the collector aim at a small goal until that costs too much
// time, or [Watcher.Stop] is called.
func Watch(source io.Reader) *Watcher {
	w := &Watcher{source: source, restore: Aim(small)}
	w.samples[0].Name, w.samples[1].Name = "/gc/heap/live:bytes", "/gc/cycles/total:gc-cycles"
	_, w.roomyAt = w.sample()
	return w
}

func (w *Watcher) sample() (inUse, cycle uint64) {
	metrics.Read(w.samples[:])
	return w.samples[0].Value.Uint64(), w.samples[1].Value.Uint64()
}

// Read reads from the source.
func (w *Watcher) Read(b []byte) (int, error) {
	switch inUse, cycle := w.sample(); {
	case inUse <= roomyHeap:
		w.roomyAt = cycle
	case inUse > fullHeap || cycle-w.roomyAt > maxTightCycles:
		w.Stop()
	}
	return w.source.Read(b)
}

// Stop gives the collector its former goal.
func (w *Watcher) Stop() {
	if w.restore != nil {
		w.restore()
		w.restore = nil
	}
}
