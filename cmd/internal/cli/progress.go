package cli

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func onTerminal() bool { return term.IsTerminal(int(os.Stderr.Fd())) }

// progress shows a bar on a terminal, once the work has taken long enough to need one.
func (a *app) progress(title string) (update func(share float64), done func()) {
	if a.quiet || !onTerminal() {
		return nil, func() {}
	}
	const steps, patience = 1000, 400 * time.Millisecond
	bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(title),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetPredictTime(true), progressbar.OptionSetWidth(30))
	began, shown := time.Now(), false
	var lock sync.Mutex
	update = func(share float64) {
		lock.Lock()
		defer lock.Unlock()
		if time.Since(began) > patience {
			shown = true
			// A bar that cannot be drawn is no reason to stop the work.
			_ = bar.Set(min(steps-1, int(share*steps)))
		}
	}
	return update, func() {
		lock.Lock()
		defer lock.Unlock()
		if shown {
			_ = bar.Clear()
		}
	}
}
