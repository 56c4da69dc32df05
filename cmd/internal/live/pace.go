// Package live lets people and programs follow a run as it happens.
package live

import (
	"context"
	"sync"
	"time"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Pacer is an observer that holds each event back until its time has come on the wall clock. The clock starts
// at the first event. A run that has fallen behind, as on a slow pipe, catches up. Several runs may share one.
type Pacer struct {
	done    <-chan struct{}
	perUnit float64 // in nanoseconds
	begin   sync.Once
	began   time.Time
	first   line.Time
}

// NewPacer returns a pacer that goes speed times as fast as the real line, and stops holding back when ctx ends.
func NewPacer(ctx context.Context, unit time.Duration, speed float64) *Pacer {
	return &Pacer{done: ctx.Done(), perUnit: float64(unit) / speed}
}

// Observe implements sim.Observer.
func (p *Pacer) Observe(e sim.Event) {
	p.begin.Do(func() { p.began, p.first = time.Now(), e.Time })
	if wait := time.Duration(min(1e18, (e.Time-p.first).Units()*p.perUnit)) - time.Since(p.began); wait > 0 {
		select {
		case <-time.After(wait):
		case <-p.done:
		}
	}
}

// every calls f at that interval until the returned function is called.
func every(interval time.Duration, f func()) (stop func()) {
	done := make(chan struct{})
	go func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				f()
			case <-done:
				return
			}
		}
	}()
	return func() { done <- struct{}{} }
}
