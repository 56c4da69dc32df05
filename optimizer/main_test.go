package optimizer_test

import (
	"testing"

	"github.com/linesim/linesim/internal/linetest"
)

func TestMain(m *testing.M) { linetest.Main(m) }
