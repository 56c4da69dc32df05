package document

import (
	"bytes"
	"strings"
	"testing"
)

func TestValidateDoesNotCopyListedJobs(t *testing.T) {
	const jobs = 2000
	s, err := Parse("s.yaml", []byte("stations: [{name: a, time: 1}]\ndemand: {jobs: ["+strings.Repeat("{size: 2},", jobs)+"]}"), "", true)
	if err != nil {
		t.Fatal(err)
	}
	before := s.root.JSON()
	allocations := testing.AllocsPerRun(1, func() {
		if err := s.Validate(); err != nil {
			t.Error(err)
		}
	})
	if allocations >= jobs {
		t.Errorf("%v allocations for %d jobs", allocations, jobs)
	}
	if !bytes.Equal(s.root.JSON(), before) {
		t.Error("the tree that was read has changed")
	}
}
