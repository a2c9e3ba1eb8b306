// Package pipeline spreads the work on a file's messages over all cores, and
// keeps the results in order.
package pipeline

import (
	"runtime"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
)

// These bound what is held between Add and delivery. All batches together are
// shorter than one message may be, so they do not raise the peak of memory.
const (
	maxBatches = 16
	// A batch is worth a goroutine, and small enough to stay in a core's cache.
	batchOctets   = 32 << 10
	batchMessages = 64
)

// A Pipeline prepares several messages at once, and delivers them one at a time
// in the order in which they were added. Its methods are for one goroutine.
type Pipeline[T any] struct {
	prepare func(input.Message) T
	deliver func(input.Message, T) error
	oneCore bool

	filling *batch[T]
	running []*batch[T] // oldest first
	idle    []*batch[T]
	err     error // the first of deliver, once it has been collected
}

// A batch is a run of messages that one goroutine prepares, and delivers in its turn.
type batch[T any] struct {
	octets   []byte // the Data of the messages
	messages []input.Message
	results  []T
	done     *outcome
}

// An outcome says that a batch and all before it are over, and how they ended.
type outcome struct {
	over chan struct{}
	err  error
}

func (o *outcome) wait() error {
	if o == nil {
		return nil
	}
	<-o.over
	return o.err
}

// New returns a pipeline. Calls of prepare overlap with each other and with
// deliver, which is not called again after an error. A message's Data is valid
// until deliver returns.
func New[T any](prepare func(input.Message) T, deliver func(input.Message, T) error) *Pipeline[T] {
	return &Pipeline[T]{prepare: prepare, deliver: deliver, oneCore: runtime.GOMAXPROCS(0) == 1}
}

// Add adds a message, and does not keep its Data. It may hold the message back
// until [Pipeline.Wait]. An error is that of deliver, for this message or an earlier one.
func (p *Pipeline[T]) Add(m input.Message) error {
	// The work on a long message may take much memory, so none runs beside it.
	if p.oneCore || len(m.Data) > batchOctets {
		if p.Wait() == nil {
			p.err = p.deliver(m, p.prepare(m))
		}
		return p.err
	}
	if p.filling != nil && !p.filling.hasRoom(m) {
		p.start()
	}
	if p.filling == nil {
		p.filling = p.emptyBatch()
	}
	p.filling.add(m)
	return p.err
}

// Wait delivers all that was added, and returns the first error of deliver.
// No goroutine is left running. More messages may be added afterwards.
func (p *Pipeline[T]) Wait() error {
	if p.filling != nil {
		p.start()
	}
	for len(p.running) > 0 {
		p.collect()
	}
	return p.err
}

// start hands the batch that is being filled to a goroutine.
func (p *Pipeline[T]) start() {
	b := p.filling
	p.filling = nil
	if p.err != nil {
		return
	}
	var previous *outcome
	if len(p.running) > 0 {
		previous = p.running[len(p.running)-1].done
	}
	b.done = &outcome{over: make(chan struct{})}
	p.running = append(p.running, b)
	go func() {
		b.done.err = p.run(b, previous)
		close(b.done.over)
	}()
}

func (p *Pipeline[T]) run(b *batch[T], previous *outcome) error {
	for _, m := range b.messages {
		b.results = append(b.results, p.prepare(m))
	}
	if err := previous.wait(); err != nil {
		return err
	}
	for i, m := range b.messages {
		if err := p.deliver(m, b.results[i]); err != nil {
			return err
		}
	}
	return nil
}

// collect waits for the oldest batch, and makes it idle.
func (p *Pipeline[T]) collect() {
	b := p.running[0]
	p.running = p.running[1:]
	p.err = b.done.wait()
	clear(b.messages)
	clear(b.results)
	b.octets, b.messages, b.results = b.octets[:0], b.messages[:0], b.results[:0]
	p.idle = append(p.idle, b)
}

func (p *Pipeline[T]) emptyBatch() *batch[T] {
	if len(p.running) == maxBatches {
		p.collect()
	}
	last := len(p.idle) - 1
	if last < 0 {
		return &batch[T]{octets: make([]byte, 0, batchOctets)}
	}
	b := p.idle[last]
	p.idle = p.idle[:last]
	return b
}

func (b *batch[T]) hasRoom(m input.Message) bool {
	return len(b.messages) < batchMessages && len(b.octets)+len(m.Data) <= batchOctets
}

func (b *batch[T]) add(m input.Message) {
	start := len(b.octets)
	b.octets = append(b.octets, m.Data...)
	m.Data = b.octets[start:len(b.octets):len(b.octets)]
	b.messages = append(b.messages, m)
}
