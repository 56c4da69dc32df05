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

func TestWritesThroughLinksToAFileYetToBeMade(t *testing.T) {
	top := t.TempDir()
	t.Chdir(top)
	if err := errors.Join(os.MkdirAll("far/deep", 0o700), os.Mkdir("far/out", 0o700), os.Symlink("far/deep", "near"),
		os.Symlink("near/../out/new.csv", "second"), os.Symlink("second", "first"), os.Symlink("circle", "circle")); err != nil || runtime.GOOS == "windows" {
		t.Skip("no such links here:", err)
	}
	if err := WriteBytes("first", []byte("newer")); err != nil {
		t.Fatal(err)
	}
	holds(t, "far/out/new.csv", "newer")
	if err := WriteBytes("circle", nil); err == nil || !strings.Contains(err.Error(), "circle") {
		t.Errorf("got %v", err)
	}
}

func TestKeepsAModeThatTheUmaskWouldNarrow(t *testing.T) {
	name := older(t)
	if err := errors.Join(os.Chmod(name, 0o666), WriteBytes(name, nil)); err != nil {
		t.Fatal(err)
	}
	if info, _ := os.Stat(name); info.Mode().Perm() != 0o666 {
		t.Errorf("a shared file became %v", info.Mode())
	}
}

func TestRespectsReadOnlyFile(t *testing.T) {
	name := older(t)
	if err := os.Chmod(name, 0o444); err != nil {
		t.Fatal(err)
	}
	_, inPlace := CreateInPlace(name)
	if whole := WriteBytes(name, nil); !errors.Is(whole, errReadOnly) || !errors.Is(inPlace, errReadOnly) {
		t.Errorf("got %v and %v", whole, inPlace)
	}
	holds(t, name, "older")
}

func TestFailedRenameKeepsResult(t *testing.T) {
	t.Cleanup(func() { rename = os.Rename })
	for kept, refused := range map[string]string{"out.new-2.csv": "out.csv", ".linesim-*.tmp": ".csv"} {
		name := older(t)
		folder := filepath.Dir(name)
		rename = func(from, to string) error {
			if strings.HasSuffix(to, refused) {
				return &os.LinkError{Op: "rename", Old: from, New: to, Err: os.ErrPermission}
			}
			return os.Rename(from, to)
		}
		if err := os.WriteFile(filepath.Join(folder, "out.new-1.csv"), []byte("earlier"), 0o600); err != nil {
			t.Fatal(err)
		}
		err := WriteBytes(name, []byte("newer"))
		found, _ := filepath.Glob(filepath.Join(folder, kept))
		if files, _ := os.ReadDir(folder); err == nil || len(found) != 1 || len(files) != 3 || !strings.Contains(err.Error(), filepath.Base(found[0])) {
			t.Fatalf("got %v among %v", err, files)
		}
		for file, want := range map[string]string{name: "older", found[0]: "newer", filepath.Join(folder, "out.new-1.csv"): "earlier"} {
			if data, _ := os.ReadFile(file); string(data) != want {
				t.Errorf("%s holds %q, want %q", file, data, want)
			}
		}
	}
}

func TestInPlaceKeepsOlderFileUntilFirstWrite(t *testing.T) {
	name := older(t)
	f, err := CreateInPlace(name)
	if err != nil {
		t.Fatal(err)
	}
	holds(t, name, "older")
	_, _ = io.WriteString(f, "a")
	_, _ = io.WriteString(f, "b")
	holds(t, name, "ab")
	if err := f.Close(); err != nil {
		t.Error(err)
	}
}
