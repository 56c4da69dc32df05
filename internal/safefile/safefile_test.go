package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func older(t *testing.T) string {
	t.Helper()
	name := filepath.Join(t.TempDir(), "out.csv")
	if err := os.WriteFile(name, []byte("older"), 0o600); err != nil {
		t.Fatal(err)
	}
	return name
}

// holds also checks that no temporary file is left.
func holds(t *testing.T, name, want string) {
	t.Helper()
	data, err := os.ReadFile(name)
	files, _ := os.ReadDir(filepath.Dir(name))
	if err != nil || string(data) != want || len(files) != 1 {
		t.Errorf("got %.20q (%v) among %v, want %q alone", data, err, files, want)
	}
}

func TestReplacesAndKeepsPermissions(t *testing.T) {
	name := older(t)
	if err := WriteBytes(name, []byte("newer")); err != nil {
		t.Fatal(err)
	}
	holds(t, name, "newer")
	if info, _ := os.Stat(name); runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("a private file became %v", info.Mode())
	}
}

func TestFailedFillKeepsOlderFile(t *testing.T) {
	name, cause := older(t), errors.New("no room")
	err := Write(name, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<17))
		return cause
	})
	if !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
	holds(t, name, "older")
}

func TestFailedCommitKeepsOlderFile(t *testing.T) {
	name := older(t)
	f, err := Create(name)
	if err != nil {
		t.Fatal(err)
	}
	_, _ = f.WriteString("newer")
	// Writes now fail, as they do on a full disk.
	_ = f.file.Close()
	if err := f.Commit(); err == nil || !strings.HasPrefix(err.Error(), name+": ") || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("got %v", err)
	}
	holds(t, name, "older")
}

func TestMissingFolder(t *testing.T) {
	name := filepath.Join(t.TempDir(), "absent", "out.csv")
	if err := WriteBytes(name, nil); !errors.Is(err, os.ErrNotExist) || !strings.HasPrefix(err.Error(), name+": ") {
		t.Errorf("got %v", err)
	}
}

func TestWritesThroughLink(t *testing.T) {
	name, link := older(t), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(name, link); err != nil {
		t.Skip("no links here:", err)
	}
	if err := WriteBytes(link, []byte("newer")); err != nil {
		t.Fatal(err)
	}
	holds(t, name, "newer")
}
