package cli

import (
	"os"

	"github.com/linesim/linesim/scenarios"
)

// jobStream is a stream that has begun.
type jobStream struct {
	*scenarios.Stream
	// scenario has the jobs already built and the end of the run, as this stream settles them.
	scenario *scenarios.Scenario
	piped    bool
}

func (a *app) openStream(s *scenarios.Scenario, name string) (*jobStream, error) {
	return unlessInterrupted(a.interrupted, func() (_ *jobStream, err error) {
		begun := *s
		stream := &jobStream{scenario: &begun}
		var info os.FileInfo
		if name == "-" {
			info, _ = os.Stdin.Stat()
			stream.Stream, err = s.ReadStream("standard input", os.Stdin, a.note)
		} else {
			info, _ = os.Stat(name)
			stream.Stream, err = s.OpenStream(name, a.note)
		}
		if err != nil {
			return nil, err
		}
		stream.piped = info == nil || !info.Mode().IsRegular()
		if err := stream.Begin(&begun.Problem.Demand); err != nil {
			_ = stream.Close()
			return nil, err
		}
		return stream, nil
	})
}
