package main

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// patience is how long work may take before a bar appears, so that quick runs do not flicker.
const patience = 300 * time.Millisecond

// progress is a bar on a terminal, and nothing anywhere else. It is safe for concurrent use.
type progress struct {
	out     io.Writer // nil if there is no terminal, or the work has ended
	label   string
	started time.Time

	mu  sync.Mutex
	bar *progressbar.ProgressBar
}

func newProgress(out io.Writer, label string) *progress {
	if file, ok := out.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		out = nil
	}
	return &progress{out: out, label: label, started: time.Now()}
}

func (p *progress) update(done, total int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.out == nil || total <= 0 || time.Since(p.started) < patience {
		return
	}
	const steps = 1000 // the bar never reaches the last, where it would close itself before a second pass
	if p.bar == nil {
		p.bar = progressbar.NewOptions(steps, progressbar.OptionSetWriter(p.out), progressbar.OptionSetDescription(p.label),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set(min(int(float64(done)/float64(total)*steps), steps-1)) // a bar that cannot be drawn is no reason to stop
}

func (p *progress) end() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.out = nil; p.bar != nil {
		_ = p.bar.Finish()
	}
}
